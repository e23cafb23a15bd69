//! From the operands on the command line to graphs.

mod graphs;
mod labels;
mod operand;
mod patterns;

pub(crate) use self::graphs::{Graphs, NamedGraph};
pub(crate) use self::labels::{are_labels_asked, check_labels};
pub(crate) use self::operand::{Operand, Source, check_read_once};
pub(crate) use self::patterns::{PatternOperand, common_generator, describe, load_patterns};
