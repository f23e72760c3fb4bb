//! Routes and proofs in plain words.

use std::fmt;

use super::{Basis, Proof, ProofArgument, Route, Step, TracePrime};
use crate::groebner::{Algorithm, Selection, Strategy};

fn describe_run(strategy: &Strategy, homogenise: bool, trace: &Option<TracePrime>) -> String {
    let name = match strategy.algorithm {
        Algorithm::Buchberger => "Buchberger's algorithm",
        Algorithm::F4 { .. } => "F4",
        Algorithm::Signature(_) => "the signature algorithm",
    };
    let homogenised = if homogenise { " on the homogenised generators" } else { "" };
    let traced = if trace.is_some() { ", skipping what is zero modulo a prime" } else { "" };
    format!("{name}{homogenised}{traced}")
}

impl fmt::Display for Route {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AsGiven => f.write_str("inter-reduce the given polynomials"),
            Self::Direct { strategy, homogenise, trace } => write!(f, "run {}", describe_run(strategy, *homogenise, trace)),
            Self::MultiModular { selection, homogenise } => {
                let by = if *selection == Selection::Sugar { "sugar" } else { "degree" };
                let on = if *homogenise { " on the homogenised generators" } else { "" };
                write!(f, "run F4{on} modulo one prime, selecting by {by}, and lift its useful rows through more primes, and at more points if there are parameters")
            }
            Self::ViaGrevlex => f.write_str("find the grevlex basis first, and then change the order"),
            Self::ViaGraph => f.write_str("the generators define a graph, so they are a basis for a weighted order; then change the order"),
            Self::Fglm => f.write_str("change the order by FGLM, since the solutions are finitely many"),
            Self::HilbertDriven => f.write_str("change the order by F4 on the homogenised basis, driven by its Hilbert series"),
            Self::HilbertTrace => f.write_str("change the order by Buchberger's algorithm on the homogenised basis, with a trace and its Hilbert series"),
            Self::LinearFirst => f.write_str("solve the linear equations by p-adic lifting, and put the solution into the others"),
            Self::ByParts => f.write_str("find a basis for each part that has no variable in common with the others"),
            Self::ParametersAsVariables => f.write_str("treat the parameters as the least variables"),
            Self::WithoutScales => f.write_str("set the parameters that only give a scale to 1, and restore them in the end"),
            Self::RootsAsVariables => {
                f.write_str("treat the algebraic numbers as the least variables, and add their defining polynomials")
            }
            Self::RootsAsCoefficients { strategy, homogenise, trace } => {
                write!(f, "run {}, making each element monic", describe_run(strategy, *homogenise, trace))
            }
            Self::Attempt { first, otherwise, .. } => write!(f, "{first} if that is quick, and otherwise {otherwise}"),
            Self::Portfolio(routes) => {
                let routes: Vec<_> = routes.iter().map(|(_, route)| route.to_string()).collect();
                write!(f, "take turns to {}", routes.join("; or "))
            }
        }
    }
}

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::None => "none; the result is a candidate",
            Self::CoprimeHeads => "the heads are pairwise coprime, so no S-polynomial is needed",
            Self::Exact => "every S-polynomial that matters was reduced to zero in exact arithmetic",
            Self::Randomised => "large matrices are reduced through random combinations of their rows, which errs with a probability below 2^-60",
            Self::Tested => "Buchberger's criterion holds modulo a random prime",
            Self::Proved(argument) => return write!(f, "{argument}"),
            Self::Certified(argument) => {
                return write!(f, "{argument}; trials modulo random primes show this, and err with a probability below 2^-60");
            }
        })
    }
}

impl fmt::Display for ProofArgument {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::CompleteIntersection => "each member lies in the ideal, and the heads have the Hilbert series of a complete intersection",
            Self::Flatness => "each member lies in the ideal, and modulo the first prime each generator cuts the dimension by one",
            Self::KnownSeries => "each member lies in the ideal, and the heads have the Hilbert series of the earlier basis",
            Self::Arnold => "the result is a Gröbner basis that reduces the generators to zero, and no degree falls (Arnold's theorem)",
            Self::Integrality => "the result is a Gröbner basis that reduces the generators to zero, and it has as many solutions as they have modulo the first prime",
            Self::Criterion => "each member lies in the ideal, and the result is a Gröbner basis that reduces the generators to zero",
        })
    }
}

impl Basis {
    /// The ring, and each step with its proof, a line each.
    pub fn explanation(&self) -> String {
        let (nvars, field) = (self.ring.nvars(), &self.ring.field);
        let step = |Step { route, proof }: &Step| match proof {
            Some(proof @ Proof::Certified(_)) => {
                format!("Route: {route}.\nCertificate: {proof}.\n")
            }
            Some(proof) => format!("Route: {route}.\nProof: {proof}.\n"),
            None => format!("Route: {route}.\n"),
        };
        let ring =
            format!("Ring: {nvars} variable{} over {field}.\n", if nvars == 1 { "" } else { "s" });
        std::iter::once(ring).chain(self.steps.iter().map(step)).collect()
    }
}
