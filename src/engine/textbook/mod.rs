//! The algorithms of Balun and Masopust (arXiv:2102.02889), with every automaton built in full.
//! They are for teaching and for a second opinion, and share no search with the default engine.

mod hindsight;
mod inclusion;
mod subsets;
#[cfg(test)]
mod tests;

use crate::automata::{Budget, EventId, Interrupt, SymbolId};
use crate::model::{Check, CheckError, Model, Notion, Outcome, Role, Stats, Verdict};
use crate::proof::confirm_leak;
use crate::transform::flatten::flatten;
use crate::transform::languages::{ifo_to_lbo, iso_to_lbo};
use crate::transform::nfa::Nfa;
use crate::transform::problem::{Des, Languages, Problem};
use crate::transform::work::Work;
use crate::transform::{Built, TransformError};

/// States have 32-bit numbers. Short of that, only the budget limits what is built.
const SIZE_LIMIT: usize = u32::MAX as usize / 4;

/// Decides one check. The statistics are the sizes of the automata that it built.
pub(crate) fn check(model: &Model, check: &Check, budget: &Budget) -> Result<Outcome, CheckError> {
    let mut lesson = Lesson {
        work: Work::new(budget, SIZE_LIMIT),
        method: "product",
        sizes: Sizes::default(),
    };
    let verdict = match lesson.decide(model, check) {
        Ok(finding) => finding.confirmed(model, check, budget)?,
        Err(TransformError::Interrupted(interrupt)) => Verdict::unknown(interrupt, 0)?,
        Err(_) => Verdict::unknown(Interrupt::Memory, 0)?,
    };
    let stats = Stats {
        strategy: format!("textbook: {}", lesson.method),
        counts: lesson.sizes.0,
    };
    Ok(Outcome { verdict, stats })
}

/// One check, worked through.
struct Lesson<'b> {
    work: Work<'b>,
    method: &'static str,
    sizes: Sizes,
}

impl Lesson<'_> {
    fn decide(&mut self, model: &Model, check: &Check) -> Built<Finding> {
        match flatten(model, check, &mut self.work)? {
            Problem::Cso(system)
            | Problem::Iso(system)
            | Problem::Kso(system, _)
            | Problem::Inso(system)
                if check.strong =>
            {
                let system = self.begin("LBO on runs that remember their secrets", system);
                self.strong(&system, check.notion)
            }
            Problem::Cso(system) => {
                let system = self.begin("the observer", system);
                self.cso(&system)
            }
            Problem::Iso(system) if self.work.events.observable().len() == 1 => {
                let system = self.begin("ISO with one observable event", system);
                self.unary_iso(&system)
            }
            Problem::Iso(system) => {
                let languages = iso_to_lbo(&system, &mut self.work)?;
                self.by_languages("ISO as LBO", languages)
            }
            Problem::Ifo(paired) => {
                let languages = ifo_to_lbo(&paired, &mut self.work)?;
                self.by_languages("IFO as LBO", languages)
            }
            Problem::Lbo(languages) => self.by_languages("LBO", languages),
            Problem::Kso(system, _) | Problem::Inso(system) => {
                let is_bounded = check.notion != Notion::Inso;
                let system = self.begin(if is_bounded { "K-SO" } else { "INSO" }, system);
                self.delayed(&system, check.notion)
            }
        }
    }

    fn begin(&mut self, method: &'static str, system: Des) -> Nfa<Role> {
        self.method = method;
        self.sizes.of(["states", "transitions"], &system);
        system.map(|state| state.role)
    }

    fn by_languages(&mut self, method: &'static str, languages: Languages) -> Built<Finding> {
        self.method = method;
        let Languages { secret, nonsecret } = languages;
        self.sizes
            .count("secret language states", secret.states.len());
        self.sizes
            .count("non-secret language states", nonsecret.states.len());
        let [secret, nonsecret] = [secret, nonsecret].map(|side| side.map(|state| state.role));
        self.lbo(&secret, &nonsecret)
    }
}

#[derive(Default)]
struct Sizes(Vec<(&'static str, u64)>);

impl Sizes {
    /// What is built a second time replaces the first.
    fn count(&mut self, label: &'static str, count: usize) {
        self.0.retain(|(other, _)| *other != label);
        self.0.push((label, count as u64));
    }

    fn of<T>(&mut self, [states, transitions]: [&'static str; 2], automaton: &Nfa<T>) {
        self.count(states, automaton.states.len());
        self.count(transitions, automaton.transition_count());
    }
}

/// A verdict that has no run yet.
enum Finding {
    Opaque {
        vacuous: bool,
    },
    Leak {
        observation: Vec<EventId>,
        secret_at: usize,
        least_k: Option<u64>,
    },
}

impl Finding {
    fn at_end(leak: Option<Vec<EventId>>, has_secret_run: bool) -> Self {
        match leak {
            Some(observation) => Self::Leak {
                secret_at: observation.len(),
                observation,
                least_k: None,
            },
            None => Self::Opaque {
                vacuous: !has_secret_run,
            },
        }
    }

    fn confirmed(
        self,
        model: &Model,
        check: &Check,
        budget: &Budget,
    ) -> Result<Verdict, CheckError> {
        match self {
            Self::Opaque { vacuous } => Ok(Verdict::Opaque { vacuous }),
            Self::Leak {
                observation,
                secret_at,
                least_k,
            } => {
                let symbols = observation.iter().map(|event| SymbolId(event.0)).collect();
                let notion = least_k.map_or(check.notion, Notion::Kso);
                let check = Check { notion, ..*check };
                let mut verdict = confirm_leak(model, &check, symbols, secret_at, budget)?;
                if let Verdict::Leak(witness) = &mut verdict {
                    witness.leaks_from_k = least_k;
                }
                Ok(verdict)
            }
        }
    }
}
