//! What each intruder sees, with its symbols numbered.

use super::Symbol;
use super::builder::Builder;
use super::mention::Mention;
use super::name_table::NameTable;
use super::unit::{Observability, Unit};
use crate::automata::{EventId, Interrupt, SymbolId};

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
    pub(super) fn of(&self, intruder: Option<usize>) -> &NamedView {
        &self.0[intruder.map_or(0, |index| index + 1)]
    }

    pub(super) fn resolve(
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
        let top = (0..).map(EventId).zip(&unit.events);
        let top = top.filter_map(|(id, event)| Some((id, event.observability.as_ref()?)));
        let blocks = unit.intruders.items.iter();
        let blocks = blocks.map(|block| {
            block
                .observabilities
                .iter()
                .map(|it| (it.0, &it.1))
                .collect()
        });
        let (mut views, mut masks) = (Views(Vec::new()), std::mem::take(&mut self.masks));
        for (seen, index) in std::iter::once(top.collect()).chain(blocks).zip(0_usize..) {
            let seen: Vec<(EventId, &Observability)> = seen;
            self.context.meter.tick(unit.events.len())?;
            // Those of imported files.
            masks.extend(
                seen.iter()
                    .filter(|_| self.context.index_names)
                    .filter_map(|(_, it)| {
                        Some((
                            Mention::plain(it.symbol.clone()?, it.mask?),
                            index.checked_sub(1),
                        ))
                    }),
            );
            views.0.push(NamedView::new(unit, seen.into_iter()));
        }
        for (mask, intruder) in masks {
            if let Some((_, symbol)) = views.resolve(&self.unit, intruder, &mask.name) {
                self.note(&mask, symbol);
            }
        }
        Ok(views)
    }
}
