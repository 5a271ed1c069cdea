//! `check` and `observe` statements, and the views that they are asked of.

use super::builder::{Builder, NAME_WORK};
use super::faults::did_you_mean;
use super::name_table::NameTable;
use super::unit::{Observability, Unit};
use super::{CheckPlace, Diagnostic, Location, ObservePlace, SecretKind, SourceMap, Symbol};
use crate::automata::{EventId, Interrupt, SymbolId};
use crate::model::{Check, Expect, Model, Notion, Observe};
use crate::syntax::tree::{self, StatementKind};
use crate::syntax::{Hint, Span, TextEdit, show_name, write_name};

/// A view whose symbols can be found by name.
pub(super) struct NamedView {
    pub(super) symbols: NameTable,
    pub(super) shown: Vec<Option<SymbolId>>,
}

impl NamedView {
    /// Symbols are numbered in the order of their first events.
    fn new<'u>(
        unit: &Unit,
        observabilities: impl Iterator<Item = (EventId, &'u Observability)>,
    ) -> Self {
        let mut observabilities: Vec<(EventId, &Observability)> = observabilities.collect();
        observabilities.sort_by_key(|entry| entry.0);
        let mut view = Self {
            symbols: NameTable::default(),
            shown: vec![None; unit.events.len()],
        };
        for (event, observability) in observabilities {
            let symbol = observability
                .symbol
                .as_ref()
                .map(|name| view.symbols.intern(name));
            view.shown[event.index()] = symbol.map(SymbolId::new);
        }
        view
    }
}

/// That of the top level, then one for each intruder.
pub(super) struct Views(pub(super) Vec<NamedView>);

impl Views {
    fn of(&self, intruder: Option<usize>) -> &NamedView {
        &self.0[intruder.map_or(0, |index| index + 1)]
    }

    fn resolve(
        &self,
        unit: &Unit,
        intruder: Option<usize>,
        name: &str,
    ) -> Option<(SymbolId, Symbol)> {
        let view = self.of(intruder);
        let id = SymbolId::new(view.symbols.get(name)?);
        let event = unit
            .event_names
            .get(name)
            .filter(|&event| view.shown[event] == Some(id));
        Some((
            id,
            event.map_or(Symbol::Mask(intruder, id), |event| {
                Symbol::Event(EventId::new(event))
            }),
        ))
    }
}

impl Builder<'_, '_> {
    pub(super) fn views(&mut self) -> Result<Views, Interrupt> {
        let unit = &self.unit;
        let observabilities = (0..).map(EventId).zip(&unit.events);
        let observabilities =
            observabilities.filter_map(|(id, event)| Some((id, event.observability.as_ref()?)));
        let mut masks = std::mem::take(&mut self.masks);
        masks.extend(
            observabilities
                .clone()
                .filter_map(|(_, observability)| Some((observability.mask?, None))),
        );
        let mut views = Views(vec![NamedView::new(unit, observabilities)]);
        for (index, intruder) in unit.intruders.items.iter().enumerate() {
            self.context.meter.tick(unit.events.len())?;
            masks.extend(
                intruder
                    .observabilities
                    .iter()
                    .filter_map(|(_, observability)| Some((observability.mask?, Some(index)))),
            );
            views.0.push(NamedView::new(
                unit,
                intruder
                    .observabilities
                    .iter()
                    .map(|(event, observability)| (*event, observability)),
            ));
        }
        for (mask, intruder) in masks {
            if let Some((_, symbol)) = views.resolve(&self.unit, intruder, &self.name(mask)) {
                self.note(mask, symbol);
            }
        }
        Ok(views)
    }

    /// `model` and `map` hold the secrets already.
    pub(super) fn read_questions(
        &mut self,
        views: &Views,
        model: &mut Model,
        map: &mut SourceMap,
    ) -> Result<(), Interrupt> {
        for (file, statement) in self.top.clone() {
            self.context.meter.tick(1)?;
            let location = file.at(statement.span);
            match &statement.kind {
                StatementKind::Check(written) => {
                    let check = self.check(location, written);
                    self.require_secret(location, written, check, model, map);
                    if model.checks.is_empty() {
                        self.require_initial(location);
                    }
                    model.checks.push(check);
                    map.checks.push(CheckPlace {
                        statement: location,
                        expect: written.expect.map(|word| file.at(word)),
                        loop_values: Default::default(),
                    });
                }
                StatementKind::Observe { events, intruder } => {
                    let found = intruder.and_then(|name| self.intruder(file.at(name)));
                    if found.is_some() == intruder.is_some() {
                        let (observe, place) = self.observe(location, events, found, views)?;
                        model.observations.push(observe);
                        map.observations.push(place);
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn check(&mut self, location: Location, written: &tree::Check) -> Check {
        let file = location.file;
        let notion = match self
            .text(file.at(written.notion))
            .to_ascii_lowercase()
            .as_str()
        {
            "cso" => Notion::Cso,
            "iso" => Notion::Iso,
            "ifo" => Notion::Ifo,
            "lbo" => Notion::Lbo,
            _ => written.k.map_or(Notion::Inso, |k| self.steps(file.at(k))),
        };
        let has_strong_form = !matches!(notion, Notion::Ifo | Notion::Lbo | Notion::KsoMax);
        if let Some(strong) = written.strong.filter(|_| !has_strong_form) {
            let words = file.at(strong.to(written.k.unwrap_or(written.notion)));
            let hint = Hint::new(
                "the strong notions are `strong cso`, `strong iso`, `strong kso K` and `strong inso`",
            );
            self.error(|| {
                Diagnostic::error("no-strong-form", words, "this notion has no strong form")
                    .with_hint(hint)
            });
        }
        let expects_leak = written
            .expect
            .is_some_and(|word| self.text(file.at(word)) == "leak");
        Check {
            secret: None,
            notion,
            strong: written.strong.is_some() && has_strong_form,
            intruder: written
                .intruder
                .and_then(|name| self.intruder(file.at(name))),
            expect: if expects_leak {
                Expect::Leak
            } else {
                Expect::Opaque
            },
        }
    }

    fn steps(&mut self, k: Location) -> Notion {
        let written = self.text(k);
        if written == "max" {
            return Notion::KsoMax;
        }
        written
            .parse::<i64>()
            .map(|k| Notion::Kso(k.unsigned_abs()))
            .unwrap_or_else(|_| {
                let hint = Hint::new("`inso` has no bound at all");
                self.error(|| {
                    Diagnostic::error("k-too-large", k, "K must be below 2^63").with_hint(hint)
                });
                Notion::Inso
            })
    }

    fn require_secret(
        &mut self,
        location: Location,
        written: &tree::Check,
        check: Check,
        model: &Model,
        map: &SourceMap,
    ) {
        let secret = &model.secret;
        let (present, needed, example) = match check.notion {
            Notion::Ifo => (
                secret.pairs.is_some(),
                "secret pairs of states",
                "secret pairs (INITIAL, FINAL), …",
            ),
            Notion::Lbo => (
                secret.language.is_some(),
                "a secret language",
                "secret language REGEX",
            ),
            _ => (secret.states.is_some(), "secret states", "secret STATE, …"),
        };
        if !present && !self.is_excused("secret") {
            self.error(|| {
                let message = format!(
                    "`{}` needs {needed}, and the model has none",
                    check.notion.keyword()
                );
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
        if let Some(block) = lacking.filter(|_| !self.is_excused("initial")) {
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

    fn intruder(&mut self, location: Location) -> Option<usize> {
        let name = self.name(location);
        let found = self.unit.intruders.find(&name);
        match found {
            Some(index) => self.note(location, Symbol::Intruder(index)),
            None => self.unknown(&name, |unit, _| {
                let message = format!("there is no intruder {}", show_name(&name));
                let declare = || {
                    Hint::new(format!(
                        "declare one with `intruder {} {{ observable … }}`",
                        write_name(&name)
                    ))
                };
                let hint = did_you_mean(&name, location.span, unit.intruders.names())
                    .unwrap_or_else(declare);
                Diagnostic::error("unknown-intruder", location, message).with_hint(hint)
            }),
        }
        found
    }

    fn observe(
        &mut self,
        statement: Location,
        names: &[Span],
        intruder: Option<usize>,
        views: &Views,
    ) -> Result<(Observe, ObservePlace), Interrupt> {
        let (mut observation, mut events) = (Vec::new(), Vec::new());
        for location in names.iter().map(|&name| statement.file.at(name)) {
            self.context.meter.tick(NAME_WORK)?;
            let name = self.name(location);
            match views.resolve(&self.unit, intruder, &name) {
                Some((id, symbol)) => {
                    self.note(location, symbol);
                    observation.push(id);
                    events.push(location);
                }
                None => self.unknown(&name, |unit, _| {
                    never_seen(unit, views.of(intruder), &name, location)
                }),
            }
        }
        Ok((
            Observe {
                observation,
                intruder,
            },
            ObservePlace {
                statement,
                events,
                loop_values: Default::default(),
            },
        ))
    }
}

fn never_seen(unit: &Unit, view: &NamedView, name: &str, location: Location) -> Diagnostic {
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
            did_you_mean(name, location.span, view.symbols.names.iter()),
        ),
    };
    Diagnostic::error("not-observed", location, message).with_hint(hint)
}
