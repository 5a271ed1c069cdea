//! The runs of `lbo`: the system in step with a pattern, or with the complement of one.

use crate::automata::inclusion::{Place, Rules};
use crate::automata::{EventId, Interner, Interrupt, Meter, Nfa, SILENT, moves_on};
use crate::model::Model;
use crate::model::Side;
use crate::model::pattern::{self, ANY};
use crate::model::{System, label};

#[derive(Debug)]
pub(in crate::engine) struct LanguageRules<'m> {
    system: System<'m>,
    pattern: Nfa,
    /// For a complement, a tag is one of these sets of the pattern's states. Else it is one state.
    subsets: Option<Interner<u32>>,
}

impl<'m> LanguageRules<'m> {
    pub(in crate::engine) fn new(
        system: System<'m>,
        side: Side,
        model: &Model,
        meter: &mut Meter,
    ) -> Result<Self, Interrupt> {
        let (regex, is_complement) = model.language_of(side);
        Ok(Self {
            system,
            pattern: pattern::compile(regex, model, meter)?,
            subsets: is_complement.then(Interner::default),
        })
    }
}

impl Rules for LanguageRules<'_> {
    fn initial(&mut self, meter: &mut Meter) -> Result<Vec<Place>, Interrupt> {
        let mut tags = self.pattern.initial.clone();
        if let Some(subsets) = &mut self.subsets {
            tags = vec![subsets.intern(&pattern::closed(&self.pattern, tags)).0];
        }
        let mut places = Vec::new();
        for state in self.system.product.initial(meter)? {
            meter.tick(tags.len())?;
            places.extend(tags.iter().map(|&tag| Place { state, tag }));
        }
        Ok(places)
    }

    #[inline]
    fn expand(
        &mut self,
        Place { state, tag }: Place,
        mut edge: impl FnMut(u32, Place),
        meter: &mut Meter,
    ) -> Result<bool, Interrupt> {
        let (System { product, view, .. }, pattern) = (&mut self.system, &self.pattern);
        let moves = product.moves(state, meter)?;
        let Some(subsets) = &mut self.subsets else {
            for own in pattern.edges(tag) {
                let tag = own.target;
                let matching = match own.label {
                    SILENT => {
                        edge(SILENT, Place { state, tag });
                        continue;
                    }
                    ANY => moves,
                    event => moves_on(moves, EventId(event)),
                };
                for step in matching {
                    edge(
                        label(view, step.event),
                        Place {
                            state: step.target,
                            tag,
                        },
                    );
                }
            }
            return Ok(pattern.accepts_in(tag));
        };
        let members = subsets[tag as usize].to_vec();
        for alike in moves.chunk_by(|a, b| a.event == b.event) {
            meter.tick(16 * (members.len() + 1))?;
            let tag = subsets
                .intern(&pattern::after(pattern, &members, alike[0].event))
                .0;
            for step in alike {
                edge(
                    label(view, step.event),
                    Place {
                        state: step.target,
                        tag,
                    },
                );
            }
        }
        Ok(!members.iter().any(|&member| pattern.accepts_in(member)))
    }
}
