//! The table of estimates: a row for each moment of an observation.

use super::slots;
use super::timeline::{Candidate, Column, Moment, Timeline};
use super::words::{self, counted, slot_list};
use crate::automata::{SymbolId, View};
use crate::model::Model;

const CELL_WIDTH: usize = 30;
/// States of more slots are counted, and not listed.
const MOST_SLOTS: usize = 8;

/// Cells hold no control character and no backtick.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Table {
    pub(crate) headings: Vec<String>,
    pub(crate) rows: Vec<Row>,
    /// What the headings and signs mean, a phrase each.
    pub(crate) legend: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Row {
    /// One for each heading; or a single one, which counts the rows left out.
    pub(crate) cells: Vec<String>,
    /// Where a cell shows what the intruder should not know, the words that say so.
    pub(crate) revealed: Option<&'static str>,
}

impl Column {
    fn heading(self) -> &'static str {
        match self {
            Self::Hindsight => "in hindsight",
            Self::Starts => "started in",
            Self::Avoiding(_) => "avoiding secrets",
        }
    }

    fn meaning(self) -> &'static str {
        match self {
            Self::Hindsight => "where it may have been then, given the whole observation",
            Self::Starts => "where it may have started, given what was seen so far",
            Self::Avoiding(0) => "where it may be if it has met no secret state",
            Self::Avoiding(_) => "where it may be if it has met no secret state in these steps",
        }
    }
}

/// Which signs a table has used.
#[derive(Default)]
pub(super) struct Signs {
    secret: bool,
    neutral: bool,
}

impl Table {
    /// `starred` says for each of the two columns whether its secret states are starred.
    pub(super) fn new(
        model: &Model,
        (view, observation): (&View, &[SymbolId]),
        timeline: &Timeline,
        starred: [bool; 2],
        revealed: impl Fn(&Moment) -> Option<&'static str>,
    ) -> Self {
        let (mut rows, mut signs, mut next) = (Vec::new(), Signs::default(), 0);
        let column = timeline.column;
        for moment in &timeline.moments {
            let left_out = moment.at - std::mem::replace(&mut next, moment.at + 1);
            if left_out > 0 {
                let cells = vec![format!("… {}", counted(left_out, "more step"))];
                rows.push(Row {
                    cells,
                    revealed: None,
                });
            }
            let mut cells = vec![match moment.at.checked_sub(1) {
                Some(at) => words::symbol_name(view, observation[at]),
                None => "(start)".into(),
            }];
            let shown = [Some(&moment.current), moment.beside.as_ref()]
                .into_iter()
                .zip(starred);
            for (states, starred) in shown.take(1 + usize::from(column.is_some())) {
                let signs = starred.then_some(&mut signs);
                cells.push(states.map_or_else(String::new, |states| {
                    state_list(model, &timeline.slots, states, signs, CELL_WIDTH)
                }));
            }
            let revealed = revealed(moment);
            rows.push(Row { cells, revealed });
        }
        let (mut headings, mut legend) =
            (vec!["seen".to_owned(), "estimate".to_owned()], Vec::new());
        legend.push("estimate: where the system may be, given what was seen so far".into());
        if let Some(column) = column {
            headings.push(column.heading().into());
            legend.push(format!("{}: {}", column.heading(), column.meaning()));
        }
        if let [only] = timeline.slots[..]
            && slots::count(model) > 1
        {
            let name = words::slot_name(model, only);
            headings[1].extend((!name.is_empty()).then(|| format!(" of {name}")));
        }
        let notation = [
            signs.secret.then(|| "* secret".to_owned()),
            signs.neutral.then(|| "? neutral".to_owned()),
            what_is_shown(model, &timeline.slots),
        ];
        let notation: Vec<String> = notation.into_iter().flatten().collect();
        legend.extend((!notation.is_empty()).then(|| notation.join("; ")));
        legend.extend(timeline.part.as_ref().map(|part| {
            format!(
                "judged by {} alone; the rest may rule out more",
                slot_list(model, part)
            )
        }));
        Self {
            headings,
            rows,
            legend,
        }
    }
}

fn what_is_shown(model: &Model, shown: &[usize]) -> Option<String> {
    match shown.len() {
        count if count > MOST_SLOTS => None,
        count if count == slots::count(model) => words::tuple_legend(model),
        1 => Some(format!("only {} is shown", slot_list(model, shown))),
        _ => Some(format!("only ({}) is shown", slot_list(model, shown))),
    }
}

/// With signs, secret states come first. Where they are many the others do, so that shortening hides
/// neither the secret nor its last cover.
pub(super) fn state_list(
    model: &Model,
    slots: &[usize],
    states: &[Candidate],
    mut signs: Option<&mut Signs>,
    width: usize,
) -> String {
    if states.is_empty() {
        return "(none)".into();
    }
    let secret = states.iter().filter(|state| state.role.secret).count();
    if slots.len() > MOST_SLOTS {
        let share = match secret {
            _ if signs.is_none() => String::new(),
            secret if secret == states.len() => " (all secret)".into(),
            secret => format!(" ({secret} secret)"),
        };
        return counted(states.len(), "state") + &share;
    }
    let mut ordered: Vec<&Candidate> = states.iter().collect();
    let secret_last = secret > words::ALWAYS_SHOWN.max(states.len() - secret);
    ordered.sort_by_key(|state| signs.is_some() && state.role.secret == secret_last);
    let names = ordered.into_iter().map(|Candidate { values, role }| {
        let mut name = words::state_on(model, slots, values);
        match signs.as_deref_mut() {
            Some(signs) if role.secret => {
                signs.secret = true;
                name.push('*');
            }
            Some(signs) if !role.nonsecret => {
                signs.neutral = true;
                name.push('?');
            }
            _ => {}
        }
        name
    });
    words::list(names, width)
}
