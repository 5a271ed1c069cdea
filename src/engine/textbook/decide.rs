//! Picks the algorithm for a check, and has its counterexample replayed.

use super::construction::{AT, Construction, Counterexample, Sizes};
use crate::automata::{Budget, EventId, SymbolId};
use crate::model::{Check, CheckError, Model, Notion, Outcome, Role, Stats, Verdict};
use crate::proof::confirm_leak;
use crate::transform::flatten::flatten;
use crate::transform::languages::{ifo_to_lbo, iso_to_lbo};
use crate::transform::nfa::Nfa;
use crate::transform::problem::{Des, Languages, Problem};
use crate::transform::work::Work;

/// Decides one check. The statistics are the sizes of the automata that it built.
pub(crate) fn check(model: &Model, check: &Check, budget: &Budget) -> Result<Outcome, CheckError> {
    let mut built = Construction {
        work: Work::new(budget, Work::ANY_SIZE),
        method: "product",
        sizes: Sizes::default(),
        has_secret_run: false,
    };
    let verdict = match built.decide(model, check) {
        Ok(Some(word)) => confirmed(&word, model, check, budget)?,
        Ok(None) => Verdict::Opaque {
            vacuous: !built.has_secret_run,
        },
        Err(error) => Verdict::unknown(error.into_interrupt(), 0)?,
    };
    let stats = Stats {
        slots: Vec::new(),
        strategy: format!("textbook: {}", built.method),
        counts: built.sizes.0,
    };
    Ok(Outcome {
        verdict,
        stats,
        obstacle: None,
    })
}

fn confirmed(
    word: &[EventId],
    model: &Model,
    check: &Check,
    budget: &Budget,
) -> Result<Verdict, CheckError> {
    let secret_at = word.iter().take_while(|&&event| event != AT).count();
    let seen = word.iter().filter(|&&event| event != AT);
    let observation: Vec<SymbolId> = seen.map(|event| SymbolId(event.0)).collect();
    let least_k = (check.notion == Notion::KsoMax).then(|| (observation.len() - secret_at) as u64);
    let notion = least_k.map_or(check.notion, Notion::Kso);
    let mut verdict = confirm_leak(
        model,
        &Check { notion, ..*check },
        observation,
        secret_at,
        budget,
    )?;
    if let Verdict::Leak(witness) = &mut verdict {
        witness.leaks_from_k = least_k;
    }
    Ok(verdict)
}

impl Construction<'_> {
    fn decide(&mut self, model: &Model, check: &Check) -> Counterexample {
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
        self.has_secret_run = system.states.iter().any(|state| state.role.secret);
        system.map(|state| state.role)
    }

    fn by_languages(&mut self, method: &'static str, languages: Languages) -> Counterexample {
        self.method = method;
        let sides = [languages.secret, languages.nonsecret];
        let [secret, nonsecret] = sides.map(|side| side.map(|state| state.role));
        let sizes = &mut self.sizes;
        sizes.count("secret language states", secret.states.len());
        sizes.count("non-secret language states", nonsecret.states.len());
        self.lbo(&secret, &nonsecret)
    }
}
