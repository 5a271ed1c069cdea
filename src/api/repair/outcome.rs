//! A remedy in the model's own names.

use super::{Answer, Remedy};
use crate::api::{Error, Limits, Model};
use crate::automata::{EventId, SymbolId};

/// What makes the checks hold. The ordinary engine has confirmed it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repair {
    /// Events to hide.
    #[non_exhaustive]
    Hide {
        /// Any one of these sets will do. The first is a smallest, and empty if the checks hold.
        sets: Vec<Vec<String>>,
        /// False where a limit ended the search, so that there may be smaller sets, or more.
        minimum: bool,
        /// What a repaired `inso` or `kso max` still does not promise, as in [`Outcome::note`](crate::Outcome::note).
        notes: Vec<String>,
    },
    /// A supervisor.
    #[non_exhaustive]
    Supervise {
        /// The whole supervised model, as `.des` text.
        model: String,
        /// What it forbids, for up to 100 cases that come soonest. Empty if it forbids nothing.
        bans: Vec<Ban>,
        /// As for hiding, and what the text could not hold.
        notes: Vec<String>,
    },
    /// A device that inserts false symbols.
    #[non_exhaustive]
    Insert {
        /// Its table. It starts in state 0.
        moves: Vec<Insertion>,
        /// As for hiding.
        notes: Vec<String>,
    },
    /// There is no remedy of that kind.
    #[non_exhaustive]
    Impossible {
        /// An observation that it cannot keep from doing harm.
        observation: Vec<String>,
    },
}

/// Something that a supervisor forbids.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ban {
    /// The symbols, and so all the events behind them.
    pub symbols: Vec<String>,
    /// A shortest observation after which it does so.
    pub after: Vec<String>,
}

/// A row of a device's table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Insertion {
    /// The device's state.
    pub from: usize,
    /// The real symbol.
    pub sees: String,
    /// The false ones that it shows first.
    pub inserts: Vec<String>,
    /// Its next state.
    pub to: usize,
}

impl Model {
    /// Looks for a way to make the checks hold.
    ///
    /// ```
    /// use desc_lang::{Limits, Model, Remedy, Repair};
    ///
    /// let text = "events a, b; initial 0; 0 -a-> 1; 0 -b-> 2; 2 -a-> 0; secret 1; check cso";
    /// let (model, limits) = (Model::compile(text)?, Limits::default());
    ///
    /// let Repair::Hide { sets, .. } = model.repair(&Remedy::hiding(), &limits)? else { panic!() };
    /// assert_eq!(sets, [["a"]]);
    ///
    /// let repair = model.repair(&Remedy::supervisor(), &limits)?;
    /// let Repair::Supervise { model: supervised, bans, .. } = repair else { panic!() };
    /// assert!(bans[0].symbols == ["a"] && bans[0].after.is_empty());
    /// assert!(Model::compile(&supervised)?.check(&limits)?[0].is_expected);
    ///
    /// let Repair::Insert { moves, .. } = model.repair(&Remedy::insertion(), &limits)? else { panic!() };
    /// assert!(moves[0].sees == "a" && moves[0].inserts == ["b"]);
    /// # Ok::<(), desc_lang::Error>(())
    /// ```
    pub fn repair(&self, remedy: &Remedy, limits: &Limits) -> Result<Repair, Error> {
        let (model, budget) = (&self.compilation.model, limits.budget());
        let found = remedy.search(model, &budget)?;
        let names = |check: usize, symbols: &[SymbolId]| -> Vec<String> {
            let view = model.view_of(model.checks[check].intruder);
            symbols
                .iter()
                .map(|it| view.symbols[it.index()].to_owned())
                .collect()
        };
        let seen = |symbols: &[SymbolId]| names(found.checks[0], symbols);
        let impossible = |observation: Vec<String>| Repair::Impossible { observation };
        let notes = Vec::from_iter(found.caveat(model, &budget));
        Ok(match &found.answer {
            Answer::Hiding(repair, _) => match (&repair.obstacle, repair.limit) {
                (Some(obstacle), _) => {
                    impossible(names(obstacle.check, &obstacle.witness.observation))
                }
                (None, Some(limit)) if repair.sets.is_empty() => return Err(Error::Limit(limit)),
                (None, limit) => {
                    let named = |set: &Vec<EventId>| {
                        set.iter()
                            .map(|it| model.events[it.index()].to_owned())
                            .collect()
                    };
                    Repair::Hide {
                        sets: repair.sets.iter().map(named).collect(),
                        minimum: limit.is_none(),
                        notes,
                    }
                }
            },
            Answer::Supervisor(Ok(supervisor)) => {
                let bans = supervisor.bans.iter();
                let bans = bans.map(|ban| Ban {
                    symbols: seen(&ban.symbols),
                    after: seen(&ban.after),
                });
                let written = supervisor.as_des(&budget)?;
                Repair::Supervise {
                    model: written.text,
                    bans: bans.collect(),
                    notes: [notes, written.notes].concat(),
                }
            }
            Answer::Insertion(Ok(device), _) => {
                let moves = device.machine.reactions().map(|(from, it)| Insertion {
                    from,
                    sees: seen(&[it.sees]).concat(),
                    inserts: seen(&it.inserts),
                    to: it.to.unwrap_or(from),
                });
                Repair::Insert {
                    moves: moves.collect(),
                    notes,
                }
            }
            Answer::Supervisor(Err(why)) => impossible(seen(&why.observation)),
            Answer::Insertion(Err(defeat), _) => impossible(seen(&defeat.real)),
        })
    }
}
