//! All that is printed or drawn. Standard output holds the answers alone, and standard error the rest.

mod answers;
mod escape;
mod plot;
mod rows;
mod terminal;
pub(crate) mod words;

pub(crate) use self::answers::{Answers, Row};
pub(crate) use self::escape::printable;
pub(crate) use self::plot::Plot;
pub use self::plot::PlotError;
pub(crate) use self::rows::{Printer, legend, print_pair, section_row};
pub(crate) use self::terminal::Terminal;
