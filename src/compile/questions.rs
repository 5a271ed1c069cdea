//! `check` and `observe` statements.

use super::builder::Builder;
use super::mention::Mention;
use super::scopes::NoValue;
use super::unit::Unit;
use super::views::{NamedView, Views};
use super::{CheckPlace, Diagnostic, Location, ObservePlace, SourceMap, Symbol};
use crate::automata::Interrupt;
use crate::model::{Check, Model, Notion, Observe, SecretKind};
use crate::syntax::tree::{self, Expr, Name, StatementKind};
use crate::syntax::{Hint, TextEdit, show_name, write_name};

impl Builder<'_, '_> {
    /// `model` and `map` hold the secrets already.
    pub(super) fn read_questions(
        &mut self,
        views: &Views,
        model: &mut Model,
        map: &mut SourceMap,
    ) -> Result<(), Interrupt> {
        for placed in self.top {
            self.context.site = placed.site;
            let statement = placed.location();
            match placed.kind() {
                StatementKind::Check(written) => {
                    let check = self.check(written, model)?;
                    self.require_secret(statement, written, check, model, map);
                    if model.checks.is_empty() {
                        self.require_initial(statement);
                    }
                    model.checks.push(check);
                    map.checks.push(CheckPlace {
                        statement,
                        expect: written.expect.map(|(_, word)| self.at(word)),
                        of: written.of.as_ref().map(|of| self.at(of.0)),
                        loop_values: self.context.scopes.loop_values(placed.site.round),
                    });
                }
                StatementKind::Observe { events, intruder } => {
                    let found = self.intruder(intruder.as_ref())?;
                    if found.is_some() == intruder.is_some() {
                        let (observe, place) = self.observe(statement, events, found, views)?;
                        model.observations.push(observe);
                        map.observations.push(place);
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn check(&mut self, written: &tree::Check, model: &mut Model) -> Result<Check, Interrupt> {
        let (notion, words) = written.notion;
        let notion = written
            .k
            .as_ref()
            .and_then(|k| self.steps(k))
            .map_or(notion, Notion::Kso);
        let is_on_states = notion.secret_kind() == SecretKind::States;
        let has_strong_form = is_on_states && notion != Notion::KsoMax;
        if let Some(strong) = written.strong.filter(|_| !has_strong_form) {
            let words = self.at(strong.to(words));
            let hint = Hint::new(
                "the strong notions are `strong cso`, `strong iso`, `strong kso K` and `strong inso`",
            );
            self.error(|| {
                Diagnostic::error("no-strong-form", words, "this notion has no strong form")
                    .with_hint(hint)
            });
        }
        let secret = match &written.of {
            Some((_, condition)) if is_on_states => {
                model.own_secrets.push(self.condition(condition, None)?);
                Some(model.own_secrets.len() - 1)
            }
            Some((of, _)) => {
                let (of, (needed, example)) = (self.at(*of), secret_words(notion));
                let message = format!(
                    "`of` names secret states, and `{}` needs {needed}",
                    notion.keyword()
                );
                self.error(|| {
                    Diagnostic::error("misplaced", of, message)
                        .with_hint(Hint::new(format!("write `{example}` instead")))
                });
                None
            }
            None => None,
        };
        Ok(Check {
            notion,
            strong: written.strong.is_some() && has_strong_form,
            secret,
            intruder: self.intruder(written.intruder.as_ref())?,
            expect: written.expect.map(|expect| expect.0).unwrap_or_default(),
        })
    }

    /// `None` after an error.
    fn steps(&mut self, k: &Expr) -> Option<u64> {
        let location = self.at(k.span);
        match self.context.scopes.number(self.context.site, k) {
            Ok(k @ 0..) => return Some(k.unsigned_abs()),
            Ok(k) => self.error(|| {
                Diagnostic::error(
                    "range",
                    location,
                    format!("K is {k}, and cannot be negative"),
                )
            }),
            Err(NoValue::Overflow(_)) => self.error(|| {
                Diagnostic::error("k-too-large", location, "K must be below 2^63")
                    .with_hint(Hint::new("`inso` has no bound at all"))
            }),
            no_value => _ = self.context.known(no_value),
        }
        None
    }

    fn require_secret(
        &mut self,
        location: Location,
        written: &tree::Check,
        check: Check,
        model: &Model,
        map: &SourceMap,
    ) {
        let is_present = match check.notion.secret_kind() {
            SecretKind::States => model.secret.states.is_some(),
            SecretKind::Pairs => model.secret.pairs.is_some(),
            SecretKind::Language => model.secret.language.is_some(),
        };
        if !is_present && written.of.is_none() && !self.context.excuses.covers("secret") {
            let (needed, example) = secret_words(check.notion);
            let message = format!(
                "`{}` needs {needed}, and the model has none",
                check.notion.keyword()
            );
            self.error(|| {
                Diagnostic::error("no-secret", location, message)
                    .with_hint(Hint::new(format!("add `{example}`")))
            });
        }
        if let Some(strong) = written
            .strong
            .filter(|_| check.strong && model.nonsecret.states.is_some())
        {
            self.error(|| {
                let message = "a strong check cannot be combined with `nonsecret` states";
                let hint =
                    Hint::new("its cover avoids the secret states, so it knows no neutral ones");
                let error = Diagnostic::error(
                    "strong-with-nonsecret",
                    location.file.at(strong.to(location.span)),
                    message,
                );
                let statement = map
                    .secrets
                    .iter()
                    .find(|it| !it.secret && it.kind == SecretKind::States);
                let labelled = statement.into_iter().fold(error, |error, it| {
                    error.with_label(it.statement, "they are named here")
                });
                labelled.with_hint(hint)
            });
        }
    }

    fn require_initial(&mut self, check: Location) {
        let mut parts = self
            .unit
            .automata
            .items
            .iter()
            .chain(&self.unit.languages.items);
        let lacking = parts
            .find(|part| part.lacks_initial)
            .map(|part| part.place.block);
        if let Some(block) = lacking.filter(|_| !self.context.excuses.covers("initial")) {
            let message = "an imported automaton has no initial state, so there is no run to check";
            let hint = Hint::new("name one with `initial`, in a block after `from` or with `-e`");
            let error = Diagnostic::error("no-initial", check, message);
            self.error(|| {
                error
                    .with_label(block.name.unwrap_or(block.statement), "this one")
                    .with_hint(hint)
            });
        }
    }

    fn intruder(&mut self, written: Option<&Name>) -> Result<Option<usize>, Interrupt> {
        let Some(mention) = written.map_or(Ok(None), |name| self.one_name(name))? else {
            return Ok(None);
        };
        let found = self.unit.intruders.find(&mention.name);
        match found {
            Some(index) => self.note(&mention, Symbol::Intruder(index)),
            None => self.unknown(&mention, |unit, _| {
                let message = format!("there is no intruder {}", mention.shown());
                let declare = || {
                    Hint::new(format!(
                        "declare one with `intruder {} {{ observable … }}`",
                        write_name(&mention.name)
                    ))
                };
                let hint = mention
                    .did_you_mean(unit.intruders.names())
                    .unwrap_or_else(declare);
                Diagnostic::error("unknown-intruder", mention.location, message).with_hint(hint)
            }),
        }
        Ok(found)
    }

    fn observe(
        &mut self,
        statement: Location,
        names: &[Name],
        intruder: Option<usize>,
        views: &Views,
    ) -> Result<(Observe, ObservePlace), Interrupt> {
        let (view, is_in_file) = (views.of(intruder), !self.is_what_if(statement.file));
        let resolved = self.resolve_all(names, |this, mention| {
            let found = views.resolve(&this.unit, intruder, &mention.name);
            match found {
                Some((_, symbol)) => this.note(mention, symbol),
                // A what-if must not fail on the file's own questions.
                None if is_in_file
                    && intruder.is_none()
                    && this.overridden.contains(&*mention.name) =>
                {
                    if this.context.blamed.insert(mention.location) {
                        let message = format!(
                            "with `-e`, the intruder does not see {}, so it is left out here",
                            mention.shown()
                        );
                        this.context.faults.warning(|| {
                            Diagnostic::warning("not-observed", mention.location, message)
                        });
                    }
                }
                None => this.unknown(mention, |unit, _| never_seen(unit, view, mention)),
            }
            found.map(|(id, _)| (id, mention.location))
        })?;
        let (observation, events) = resolved.into_iter().flatten().unzip();
        let loop_values = self.context.scopes.loop_values(self.context.site.round);
        Ok((
            Observe {
                observation,
                intruder,
            },
            ObservePlace {
                statement,
                events,
                loop_values,
            },
        ))
    }
}

/// What a notion needs as its secret, and how that is written.
fn secret_words(notion: Notion) -> (&'static str, &'static str) {
    match notion.secret_kind() {
        SecretKind::States => ("secret states", "secret STATE, …"),
        SecretKind::Pairs => ("secret pairs of states", "secret pairs (INITIAL, FINAL), …"),
        SecretKind::Language => ("a secret language", "secret language REGEX"),
    }
}

fn never_seen(unit: &Unit, view: &NamedView, mention: &Mention) -> Diagnostic {
    let (name, location) = (&*mention.name, mention.location);
    let shown = show_name(name);
    let (message, hint) = match unit.event_names.get(name).map(|event| view.shown[event]) {
        Some(Some(symbol)) => {
            let mask = &view.symbols.names[symbol.index()];
            let edit = TextEdit::new(location.span, write_name(mask));
            let hint = Hint::new("`observe` lists what the intruder sees")
                .with_fix(format!("Change to {}", show_name(mask)), edit);
            (
                format!("the intruder sees {shown} as {}", show_name(mask)),
                Some(hint),
            )
        }
        Some(None) => (
            format!("the intruder does not see {shown}"),
            Some(Hint::new("`observe` lists only what the intruder sees")),
        ),
        None => (
            format!("the intruder sees nothing called {shown}"),
            mention.did_you_mean(view.symbols.names.iter()),
        ),
    };
    Diagnostic::error("not-observed", location, message).with_hint(hint)
}
