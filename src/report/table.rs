//! The table of estimates: a row for each moment of an observation.

use super::timeline::{Candidate, Column, Timeline};
use super::words::{self, counted};
use crate::automata::{SymbolId, View};
use crate::model::Model;

const CELL_WIDTH: usize = 30;

/// Cells hold no control character and no backtick.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Table {
    pub(crate) headings: Vec<&'static str>,
    pub(crate) rows: Vec<Row>,
    /// What the headings and marks mean, a phrase each.
    pub(crate) legend: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Row {
    /// One for each heading; or a single one, which counts the rows left out.
    pub(crate) cells: Vec<String>,
    /// Its last cell shows what the intruder should not know.
    pub(crate) revealed: bool,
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

/// Which marks a table has used.
#[derive(Default)]
pub(super) struct Marks {
    secret: bool,
    neutral: bool,
}

impl Table {
    /// `marked` says for each of the two columns whether its secret states are starred.
    pub(super) fn new(
        model: &Model,
        (view, observation): (&View, &[SymbolId]),
        timeline: &Timeline,
        marked: [bool; 2],
        revealed_at: Option<usize>,
    ) -> Self {
        let (mut rows, mut marks, mut next) = (Vec::new(), Marks::default(), 0);
        let column = timeline.column;
        for moment in &timeline.moments {
            let left_out = moment.at - std::mem::replace(&mut next, moment.at + 1);
            if left_out > 0 {
                let cells = vec![format!("… {}", counted(left_out, "more step"))];
                let revealed = false;
                rows.push(Row { cells, revealed });
            }
            let mut cells = vec![match moment.at.checked_sub(1) {
                Some(at) => words::symbol_name(view, observation[at]),
                None => "(start)".into(),
            }];
            let shown = [Some(&moment.current), moment.beside.as_ref()]
                .into_iter()
                .zip(marked);
            for (states, marked) in shown.take(1 + usize::from(column.is_some())) {
                let marks = marked.then_some(&mut marks);
                cells.push(states.map_or_else(String::new, |states| {
                    state_list(model, states, marks, CELL_WIDTH)
                }));
            }
            let revealed = revealed_at == Some(moment.at);
            rows.push(Row { cells, revealed });
        }
        let mut headings = vec!["seen", "estimate"];
        let mut legend =
            vec!["estimate: where the system may be, given what was seen so far".into()];
        if let Some(column) = column {
            headings.push(column.heading());
            legend.push(format!("{}: {}", column.heading(), column.meaning()));
        }
        let notation = [
            marks.secret.then(|| "* secret".to_owned()),
            marks.neutral.then(|| "? neutral".to_owned()),
            words::tuple_legend(model),
        ];
        let notation: Vec<String> = notation.into_iter().flatten().collect();
        legend.extend((!notation.is_empty()).then(|| notation.join("; ")));
        Self {
            headings,
            rows,
            legend,
        }
    }
}

/// With marks, secret states come first, so that shortening does not hide them.
pub(super) fn state_list(
    model: &Model,
    states: &[Candidate],
    mut marks: Option<&mut Marks>,
    width: usize,
) -> String {
    if states.is_empty() {
        return "(none)".into();
    }
    let mut ordered: Vec<&Candidate> = states.iter().collect();
    ordered.sort_by_key(|state| marks.is_some() && !state.role.secret);
    let names = ordered.into_iter().map(|Candidate { tuple, role }| {
        let mut name = words::state_name(model, tuple);
        match marks.as_deref_mut() {
            Some(marks) if role.secret => {
                marks.secret = true;
                name.push('*');
            }
            Some(marks) if !role.nonsecret => {
                marks.neutral = true;
                name.push('?');
            }
            _ => {}
        }
        name
    });
    words::list(names, width)
}
