//! The table of estimates: a row for each moment of an observation.

use super::timeline::Timeline;
use super::words::{self, counted};
use crate::automata::{Estimate, Interrupt, Meter, StateId};
use crate::model::{Check, Notion, Witness};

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

/// What stands beside the current estimate.
enum Column {
    Hindsight,
    Starts,
    /// The runs that met no secret, from a moment on.
    Avoiding(usize, Vec<Estimate>),
}

impl Column {
    fn heading(&self) -> &'static str {
        match self {
            Self::Hindsight => "in hindsight",
            Self::Starts => "started in",
            Self::Avoiding(..) => "avoiding secrets",
        }
    }

    fn meaning(&self) -> &'static str {
        match self {
            Self::Hindsight => "where it may have been then, given the whole observation",
            Self::Starts => "where it may have started, given what was seen so far",
            Self::Avoiding(0, _) => "where it may be if it has met no secret state",
            Self::Avoiding(..) => "where it may be if it has met no secret state in these steps",
        }
    }
}

/// Which marks a table has used.
#[derive(Default)]
pub(super) struct Marks {
    secret: bool,
    neutral: bool,
}

impl Timeline<'_> {
    /// The columns that show why a witness is a leak.
    pub(super) fn leak_table(
        &mut self,
        check: &Check,
        witness: &Witness,
        meter: &mut Meter,
    ) -> Result<Table, Interrupt> {
        let column = match check.notion {
            notion if check.strong => {
                let first = match notion {
                    Notion::Kso(k) => (self.steps() as u64).saturating_sub(k) as usize,
                    _ => 0,
                };
                Some(Column::Avoiding(
                    first,
                    self.avoiding_secrets(first, meter)?,
                ))
            }
            Notion::Iso | Notion::Ifo => Some(Column::Starts),
            _ if witness.secret_at < self.steps() => Some(Column::Hindsight),
            _ => None,
        };
        // Only the states that the notion judges are marked as secret.
        let marked = match check.notion {
            Notion::Ifo | Notion::Lbo => [false, false],
            Notion::Iso => [check.strong, true],
            _ => [true, true],
        };
        let moments = words::highlights(self.steps(), witness.secret_at);
        self.table(&moments, column, marked, Some(witness.secret_at), meter)
    }

    /// The estimates as they come and in hindsight: at every moment, or at a few.
    pub(super) fn observation_table(
        &mut self,
        every_moment: bool,
        meter: &mut Meter,
    ) -> Result<Table, Interrupt> {
        let moments = match every_moment {
            true => (0..=self.steps()).map(|moment| (moment, 0)).collect(),
            false => words::highlights(self.steps(), 0),
        };
        self.table(&moments, Some(Column::Hindsight), [true; 2], None, meter)
    }

    fn table(
        &mut self,
        moments: &[(usize, usize)],
        column: Option<Column>,
        marked: [bool; 2],
        revealed_at: Option<usize>,
        meter: &mut Meter,
    ) -> Result<Table, Interrupt> {
        let (mut rows, mut marks) = (Vec::new(), Marks::default());
        for &(moment, left_out) in moments {
            if left_out > 0 {
                let cells = vec![format!("… {}", counted(left_out, "more step"))];
                let revealed = false;
                rows.push(Row { cells, revealed });
            }
            let seen = match moment.checked_sub(1) {
                Some(at) => words::symbol_name(self.observer.view, self.observation[at]),
                None => "(start)".into(),
            };
            let beside = match &column {
                None => None,
                Some(Column::Hindsight) => Some(self.estimates.hindsight[moment].clone()),
                Some(Column::Starts) => Some(self.starts(moment, meter)?),
                Some(Column::Avoiding(first, sets)) => {
                    moment.checked_sub(*first).map(|at| sets[at].clone())
                }
            };
            let current = &self.estimates.current[moment];
            meter.tick(current.len() * 16)?;
            let mut cells = vec![seen];
            let shown = [Some(current), beside.as_ref()].into_iter().zip(marked);
            for (states, marked) in shown.take(1 + usize::from(column.is_some())) {
                let marks = marked.then_some(&mut marks);
                cells.push(states.map_or_else(String::new, |states| {
                    self.state_list(states, marks, CELL_WIDTH)
                }));
            }
            let revealed = revealed_at == Some(moment);
            rows.push(Row { cells, revealed });
        }
        let mut headings = vec!["seen", "estimate"];
        let mut legend =
            vec!["estimate: where the system may be, given what was seen so far".into()];
        if let Some(column) = &column {
            headings.push(column.heading());
            legend.push(format!("{}: {}", column.heading(), column.meaning()));
        }
        let notation = [
            marks.secret.then(|| "* secret".to_owned()),
            marks.neutral.then(|| "? neutral".to_owned()),
            words::tuple_legend(self.model),
        ];
        let notation: Vec<String> = notation.into_iter().flatten().collect();
        legend.extend((!notation.is_empty()).then(|| notation.join("; ")));
        Ok(Table {
            headings,
            rows,
            legend,
        })
    }

    /// With marks, secret states come first, so that shortening does not hide them.
    pub(super) fn state_list(
        &self,
        states: &[StateId],
        mut marks: Option<&mut Marks>,
        width: usize,
    ) -> String {
        if states.is_empty() {
            return "(none)".into();
        }
        let (mut ordered, mut others): (Vec<StateId>, Vec<StateId>) = states
            .iter()
            .partition(|&&state| marks.is_some() && self.roles.of(self.tuple(state)).secret);
        ordered.append(&mut others);
        let names = ordered.into_iter().map(|state| {
            let (tuple, role) = (self.tuple(state), self.roles.of(self.tuple(state)));
            let mut name = words::state_name(self.model, tuple);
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
}
