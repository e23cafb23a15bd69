//! Which engines take labels, weights and pairs of ends. One that is not listed here declines them.

use tc_plan::Error;

use crate::Method;

/// What a question may have that an engine would get wrong by ignoring it.
#[derive(Clone, Copy)]
pub(crate) enum Extra {
    Labels,
    Weights,
    Pairs,
}

impl Extra {
    /// Refuses it, unless the engine of this name is known to take it.
    pub(crate) fn check(self, engine: &'static str) -> Result<(), Error> {
        let (methods, name): (&[Method], _) = match self {
            Self::Labels => (&[Method::Search, Method::Basis], "labels"),
            Self::Weights => (&[Method::Search, Method::Basis, Method::Subsets, Method::Frontier], "weights"),
            Self::Pairs => (&[Method::Search], "pairs of ends"),
        };
        match methods.iter().any(|method| method.name() == engine) {
            true => Ok(()),
            false => Err(Error::Unsupported { method: engine, reason: format!("takes no {name}") }),
        }
    }
}
