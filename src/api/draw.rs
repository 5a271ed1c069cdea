//! Drawing a model.

use super::{Document, Error, Limits, Model, Options};
use crate::automata::Budget;
use crate::engine::excerpt::{Request, Subject};
use crate::model::{self, Check, Notion, Verdict, Witness};
use crate::report::dot::{self, grid};
use crate::report::{slots, words};
use crate::syntax::read_name;

const USUAL_NODES: usize = 40;
/// With more automata and variables, one estimate can fill the memory, and one state has
/// successors enough to fill the page.
const MANY_SLOTS: usize = 20;
/// A few seconds.
const MOST_WORK: u64 = 1_000_000_000;

/// What to draw. The default is the system, as far as it fits a page.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Drawing {
    subject: Option<Subject>,
    automaton: Option<String>,
    leak: bool,
    check: Option<usize>,
    by: Option<String>,
    nodes: Option<usize>,
}

impl Drawing {
    /// The system as the intruder sees it, without silent moves.
    pub fn projected(mut self) -> Self {
        self.subject = Some(Subject::Projected);
        self
    }

    /// The intruder's estimates.
    pub fn observer(mut self) -> Self {
        self.subject = Some(Subject::Observer);
        self
    }

    /// One automaton as it is written, with its guards. The empty name stands for the only one.
    pub fn automaton(mut self, name: &str) -> Self {
        (self.subject, self.automaton) = (None, Some(name.into()));
        self
    }

    /// Marks the witness of the first check that leaks.
    pub fn leak(mut self) -> Self {
        self.leak = true;
        self
    }

    /// Takes the intruder, the secret and the leak from one check, counted from 0.
    pub fn check(mut self, index: usize) -> Self {
        self.check = Some(index);
        self
    }

    /// Puts a named intruder in place of that of the checks.
    pub fn by(mut self, intruder: &str) -> Self {
        self.by = Some(intruder.into());
        self
    }

    /// The most states or estimates to draw.
    pub fn nodes(mut self, most: usize) -> Self {
        self.nodes = Some(most.max(1));
        self
    }
}

impl Model {
    /// A picture, as Graphviz's DOT. The notes say where it is only a part.
    pub fn draw(&self, what: &Drawing, limits: &Limits) -> Result<Document, Error> {
        let (model, budget) = (&self.compilation.model, limits.budget());
        let subject = match (what.subject, &what.automaton) {
            (None, Some(name)) => Subject::Automaton(automaton(model, name)?),
            (subject, _) => subject.unwrap_or(Subject::System),
        };
        let by = self.intruder(what.by.as_deref())?;
        let as_asked = |check: &Check| Check {
            intruder: by.or(check.intruder),
            ..*check
        };
        let missing = |index| Error::Refused(format!("there is no check with the index {index}"));
        let chosen = what
            .check
            .map(|at| model.checks.get(at).ok_or_else(|| missing(at)));
        let chosen = chosen.transpose()?;
        let (mut leak, mut notes) = (None, Vec::new());
        if what.leak {
            let checks = chosen.map_or(&model.checks[..], std::slice::from_ref);
            leak = first_leak(model, checks.iter().map(as_asked), &budget)?;
            notes.extend(leak.is_none().then(|| "there is no leak to mark".into()));
        }
        let unchosen = Check {
            secret: (model.checks.first())
                .and_then(|it| it.secret.filter(|_| model.secret.states.is_none())),
            ..Check::new(Notion::Cso)
        };
        let grid = match subject {
            Subject::Automaton(part) => Some(part),
            Subject::Observer => None,
            Subject::System | Subject::Projected => {
                (model.automata.len() == 1 && model.variables.is_empty()).then_some(0)
            }
        };
        let is_grid = grid.is_some_and(|part| grid::is_grid(&model.automata[part]));
        let is_wide = slots::count(model) > MANY_SLOTS && grid.is_none();
        // A leak takes half of the nodes.
        let usual = (leak.as_ref().filter(|_| is_wide)).map_or(USUAL_NODES, |it| {
            USUAL_NODES.min(2 * it.1.run.states().count())
        });
        let (most_nodes, most_edges) = grid::room(is_grid, what.nodes, usual);
        let request = Request {
            subject,
            check: (leak.as_ref()).map_or(as_asked(chosen.unwrap_or(&unchosen)), |it| it.0),
            leak: leak.as_ref().map(|it| &it.1),
            most_nodes,
            most_edges,
        };
        let meter = &mut budget.meter().up_to(is_wide.then_some(MOST_WORK));
        let excerpt = request.excerpt(model, meter);
        if excerpt.is_err() && meter.is_spent() {
            let why = "this picture needs too many states of the product; `--automaton NAME` draws one automaton";
            return Err(Error::Refused(why.into()));
        }
        let drawn = dot::draw(model, request, excerpt?);
        let one = match subject {
            Subject::System if model.automata.len() > 1 => ", and `--automaton NAME` one automaton",
            _ => "",
        };
        notes.extend(
            drawn
                .part
                .map(|part| format!("{part}; `--nodes N` draws more{one}")),
        );
        Ok(Document {
            text: drawn.dot,
            notes,
        })
    }
}

fn automaton(model: &model::Model, name: &str) -> Result<usize, Error> {
    let names = model.automata.iter().map(|automaton| &*automaton.name);
    // An index may be typed with spaces, as in a model.
    let (read, spaceless) = (read_name(name), name.replace(' ', ""));
    let find = |wanted: &str| names.clone().position(|known| known == wanted);
    let only = (name.is_empty() && names.len() == 1).then_some(0);
    only.or(find(&read)).or(find(&spaceless)).ok_or_else(|| {
        let known = names.clone().filter(|it| !it.is_empty()).map(words::name);
        let known = words::list(Vec::from_iter(known).into_iter(), words::LIST_WIDTH);
        let asked = words::name(&read);
        Error::Refused(match (name, &*known) {
            _ if names.len() == 0 => "the model has no automaton".into(),
            ("", _) => format!("name one of the model's automata: {known}"),
            (_, "") => {
                format!("there is no automaton `{asked}`; the only one has no name, so give none")
            }
            _ => format!("there is no automaton `{asked}`; the model has {known}"),
        })
    })
}

fn first_leak(
    model: &model::Model,
    checks: impl Iterator<Item = Check>,
    budget: &Budget,
) -> Result<Option<(Check, Witness)>, Error> {
    let checker = Options::default().checker(model);
    for check in checks {
        match checker.check(&check, budget)?.verdict {
            Verdict::Opaque { .. } => {}
            Verdict::Leak(witness) => return Ok(Some((check, witness))),
            Verdict::Unknown { limit, .. } => return Err(Error::Limit(limit)),
        }
    }
    Ok(None)
}
