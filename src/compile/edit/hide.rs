//! The edits that hide events from intruders.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::erase::{Eraser, is_space, line_end_length};
use super::listing::{Hidden, by_round};
use crate::automata::EventId;
use crate::compile::source_map::SensorList;
use crate::compile::{Compilation, FileId, Location, Round, SourceKind};
use crate::syntax::tree::{ListedEvent, Statement, StatementKind};
use crate::syntax::{
    Keyword, Span, TextEdit, line_end_of, read_name, show_name, show_path, write_name,
};

/// The least edits to the root file, in order, after which no intruder sees `events` and all
/// else means the same; or a sentence on why editing that file cannot do it.
pub(crate) fn hide_events(
    compilation: &Compilation,
    events: &[EventId],
) -> Result<Vec<TextEdit>, String> {
    hide_events_from(compilation, events, None)
}

/// The same, for one intruder alone if `only` names one: `Some(None)` is that of the top level.
pub(crate) fn hide_events_from(
    compilation: &Compilation,
    events: &[EventId],
    only: Option<Option<usize>>,
) -> Result<Vec<TextEdit>, String> {
    let root = compilation.sources.root();
    if root.kind == SourceKind::Foreign {
        return Err(format!(
            "{} is another tool's file; convert it to .des first",
            show_path(&root.path)
        ));
    }
    if compilation.has_errors() {
        return Err("the model has errors".into());
    }
    let mut rounds = FxHashMap::<Location, Vec<SensorList>>::default();
    for list in &compilation.map.sensors {
        rounds.entry(list.statement).or_default().push(*list);
    }
    let events: FxHashSet<EventId> = events.iter().copied().collect();
    let mut hider = Hider {
        compilation,
        text: &root.text,
        hidden: Hidden::new(
            events
                .iter()
                .map(|event| &compilation.model.events[event.index()]),
        ),
        events,
        only,
        rounds,
        eraser: Eraser::new(&root.text),
    };
    hider.refuse_what_stands_elsewhere()?;
    hider.hide();
    hider.shorten_observations()?;
    Ok(hider.eraser.finish())
}

struct Hider<'c> {
    compilation: &'c Compilation,
    text: &'c str,
    events: FxHashSet<EventId>,
    hidden: Hidden<'c>,
    only: Option<Option<usize>>,
    /// Of each `observable` statement that is not in a branch that is never taken.
    rounds: FxHashMap<Location, Vec<SensorList>>,
    eraser: Eraser<'c>,
}

#[derive(Clone, Copy)]
struct List<'c> {
    statement: Span,
    events: &'c [ListedEvent],
    in_intruder: bool,
    /// The outermost loop or branch around it, with any `else` after that.
    control: Option<Span>,
}

/// The statements with one keyword.
fn lists(statements: &[Statement], wanted: Keyword) -> Vec<List<'_>> {
    let keyword = |statement: &&Statement| statement.kind.keyword() == Some(Keyword::Else);
    let lists = statements
        .iter()
        .enumerate()
        .flat_map(|(at, statement)| match &statement.kind {
            StatementKind::Events(keyword, events) if *keyword == wanted => {
                vec![List {
                    statement: statement.span,
                    events,
                    in_intruder: false,
                    control: None,
                }]
            }
            StatementKind::Block(block) => {
                let mut inner = lists(&block.body, wanted);
                let last = statements[at + 1..]
                    .iter()
                    .take_while(keyword)
                    .last()
                    .unwrap_or(statement);
                for list in &mut inner {
                    list.in_intruder |= block.keyword == Keyword::Intruder;
                    list.control = block
                        .keyword
                        .is_control()
                        .then(|| statement.span.to(last.span))
                        .or(list.control);
                }
                inner
            }
            _ => Vec::new(),
        });
    lists.collect()
}

/// For each round of a statement and each of its items, as [`Hidden::rest`].
type Rests = Vec<(Round, Vec<Option<Vec<String>>>)>;

fn is_gone(rests: &Rests, item: usize) -> bool {
    rests
        .iter()
        .all(|(_, rests)| rests[item].as_ref().is_some_and(Vec::is_empty))
}

impl<'c> Hider<'c> {
    fn lists(&self, wanted: Keyword) -> Vec<List<'c>> {
        lists(&self.compilation.sources.root().tree.statements, wanted)
    }

    fn concerns(&self, intruder: Option<usize>) -> bool {
        self.only.is_none_or(|only| only == intruder)
    }

    /// A branch that is not taken is read as far as it can be without the values of its loops.
    fn rests(&self, file: FileId, list: List) -> Rests {
        let rounds: Vec<(Round, bool)> = match self.rounds.get(&file.at(list.statement)) {
            Some(rounds) => rounds
                .iter()
                .map(|it| (it.round, self.concerns(it.intruder)))
                .collect(),
            None => vec![(
                Round::default(),
                self.only.is_none_or(|it| it.is_none() && !list.in_intruder),
            )],
        };
        let rests = rounds.into_iter().map(|(round, is_concerned)| {
            let rest = |listed: &ListedEvent| {
                self.hidden
                    .rest(self.compilation, file, round, listed)
                    .filter(|_| is_concerned)
            };
            (round, list.events.iter().map(rest).collect())
        });
        rests.collect()
    }

    /// Those of the events that are to be hidden from an intruder who sees them, in order.
    fn shown_to(&self, intruder: Option<usize>) -> Vec<&'c str> {
        let model = &self.compilation.model;
        let is_shown = |event: &&EventId| {
            self.concerns(intruder) && model.view_of(intruder).symbol(**event).is_some()
        };
        let mut shown: Vec<&EventId> = self.events.iter().filter(is_shown).collect();
        shown.sort_unstable();
        shown
            .iter()
            .map(|event| &model.events[event.index()])
            .collect()
    }

    fn elsewhere(&self, what: &str, location: Location) -> String {
        let source = &self.compilation.sources[location.file];
        match source.kind {
            SourceKind::Extra => format!("{what} in a `-e` statement"),
            _ => format!("{what} in {}; change it there", show_path(&source.path)),
        }
    }

    fn refuse_what_stands_elsewhere(&self) -> Result<(), String> {
        let Compilation {
            sources,
            model,
            map,
            ..
        } = self.compilation;
        for (index, place) in map
            .intruders
            .iter()
            .enumerate()
            .filter(|it| it.1.statement.file != FileId::ROOT)
        {
            if let Some(name) = self.shown_to(Some(index)).first() {
                let intruder = show_name(&model.intruders[index].name);
                let what = format!(
                    "the intruder {intruder}, who sees {}, is declared",
                    show_name(name)
                );
                return Err(self.elsewhere(&what, place.statement));
            }
        }
        for (file, source) in sources
            .iter()
            .filter(|entry| entry.1.kind == SourceKind::Extra)
        {
            for list in lists(&source.tree.statements, Keyword::Observable) {
                let rests = self.rests(file, list);
                if let Some(item) = rests
                    .iter()
                    .find_map(|it| it.1.iter().position(Option::is_some))
                {
                    let name = list.events[item].name.span();
                    let what = format!(
                        "{} is made observable",
                        show_name(&read_name(name.of(&source.text)))
                    );
                    return Err(self.elsewhere(&what, file.at(name)));
                }
            }
        }
        Ok(())
    }

    /// The last `observable` statement may go: each event that it did not list is unobservable
    /// or imported, and so does not fall under the rule for files without one.
    fn hide(&mut self) {
        let mut to_list = self.shown_to(None);
        let is_plain = |list: &List| !list.in_intruder && list.control.is_none();
        let mut home = self
            .lists(Keyword::Unobservable)
            .into_iter()
            .rfind(is_plain)
            .map(|it| it.statement);
        let mut neighbour = None;
        for list in self.lists(Keyword::Observable) {
            let rests = self.rests(FileId::ROOT, list);
            if list.in_intruder {
                self.shorten(list, &rests);
                continue;
            }
            neighbour = Some(list.control.unwrap_or(list.statement));
            let is_taken = self.rounds.contains_key(&FileId::ROOT.at(list.statement));
            let has_indices = list.events.iter().any(|it| it.name.index.is_some());
            let is_emptied = (0..list.events.len()).all(|item| is_gone(&rests, item));
            if !is_emptied || !(has_indices || home.is_none() || !is_plain(&list)) {
                self.shorten(list, &rests);
                continue;
            }
            self.make_unobservable(list);
            to_list.retain(|&name| {
                let one = Hidden::new([name].into_iter());
                let lists_it = |round: Round| {
                    list.events.iter().any(|it| {
                        one.rest(self.compilation, FileId::ROOT, round, it)
                            .is_some()
                    })
                };
                !is_taken || !rests.iter().any(|it| lists_it(it.0))
            });
            home = home.or(is_plain(&list).then_some(list.statement));
        }
        if to_list.is_empty() {
            return;
        }
        let list = to_list
            .into_iter()
            .map(write_name)
            .collect::<Vec<_>>()
            .join(", ");
        self.eraser.change(match home {
            Some(statement) => TextEdit::new(Span::at(statement.end), format!(", {list}")),
            None => self.new_statement(neighbour, &format!("unobservable {list}")),
        });
    }

    fn shorten(
        &mut self,
        List {
            statement, events, ..
        }: List,
        rests: &Rests,
    ) {
        let kept: Vec<usize> = (0..events.len())
            .filter(|&item| !is_gone(rests, item))
            .collect();
        let written = |item: usize| events[item].span().of(self.text).to_owned();
        let changed: Vec<_> = rests
            .iter()
            .filter(|it| kept.iter().any(|&item| it.1[item].is_some()))
            .collect();
        if changed.iter().any(|it| it.0.is_in_loop()) {
            let exceptions = changed.iter().map(|(round, rests)| {
                let items = kept
                    .iter()
                    .flat_map(|&item| rests[item].clone().unwrap_or_else(|| vec![written(item)]));
                (
                    self.compilation.map.scopes.loop_values(*round),
                    items.collect(),
                )
            });
            let usual = match kept.len() == events.len() {
                true => statement.of(self.text).to_owned(),
                false => format!(
                    "observable {}",
                    kept.iter()
                        .map(|&item| written(item))
                        .collect::<Vec<_>>()
                        .join(", ")
                ),
            };
            return self.eraser.change(TextEdit::new(
                statement,
                by_round(&usual, &Vec::from_iter(exceptions)),
            ));
        }
        for (item, rest) in changed.iter().flat_map(|it| events.iter().zip(&it.1)) {
            if let Some(rest) = rest.as_ref().filter(|rest| !rest.is_empty()) {
                self.eraser
                    .change(TextEdit::new(item.span(), rest.join(", ")));
            }
        }
        let items = events
            .iter()
            .enumerate()
            .map(|(item, it)| (it.span(), kept.binary_search(&item).is_ok()));
        self.eraser.erase_items(statement, &Vec::from_iter(items));
    }

    fn make_unobservable(&mut self, list: List) {
        self.eraser
            .change(TextEdit::new(Span::at(list.statement.start), "un"));
        for listed in list.events.iter().filter(|it| it.mask.is_some()) {
            self.eraser.change(TextEdit::new(
                Span::at(listed.name.span().end).to(listed.span()),
                "",
            ));
        }
    }

    /// After `neighbour`, or else after what declares the events.
    fn new_statement(&self, neighbour: Option<Span>, statement: &str) -> TextEdit {
        let imports = self
            .compilation
            .sources
            .root()
            .tree
            .statements
            .iter()
            .rfind(|it| match &it.kind {
                StatementKind::Block(block) => block.from().is_some(),
                kind => kind.keyword() == Some(Keyword::Import),
            });
        let declaration = || {
            self.lists(Keyword::Events)
                .last()
                .map(|it| it.control.unwrap_or(it.statement))
        };
        let line_end = line_end_of(self.text);
        let Some(anchor) = neighbour.or_else(declaration).or(imports.map(|it| it.span)) else {
            return TextEdit::new(Span::at(0), [statement, line_end].concat());
        };
        let source = self.compilation.sources.root();
        let line = source.line_span(source.line(anchor.end));
        if self
            .eraser
            .tokens(Span::at(anchor.end).to(line))
            .next()
            .is_some()
        {
            return TextEdit::new(Span::at(anchor.end), format!("; {statement}"));
        }
        let first_line = source.line_span(source.line(anchor.start)).of(self.text);
        let indent =
            &first_line[..first_line.len() - first_line.trim_start_matches(is_space).len()];
        match line_end_length(&self.text[line.end as usize..]) {
            0 => TextEdit::new(Span::at(line.end), [line_end, indent, statement].concat()),
            length => TextEdit::new(
                Span::at(line.end + length as u32),
                [indent, statement, line_end].concat(),
            ),
        }
    }

    /// A symbol leaves an observation once no event is shown as it.
    fn shorten_observations(&mut self) -> Result<(), String> {
        let Compilation { model, map, .. } = self.compilation;
        // For each statement, whether each of its items stays.
        let mut statements = BTreeMap::<Location, BTreeMap<Span, bool>>::new();
        for (observe, place) in model.observations.iter().zip(&map.observations) {
            let shown = (0..)
                .map(EventId)
                .zip(&model.view_of(observe.intruder).shown);
            let stays =
                |event: &EventId| !self.concerns(observe.intruder) || !self.events.contains(event);
            let left: FxHashSet<_> = shown
                .filter(|it| stays(&it.0))
                .filter_map(|it| *it.1)
                .collect();
            for (item, symbol) in place.events.iter().zip(&observe.observation) {
                let (items, stays) = (
                    statements.entry(place.statement).or_default(),
                    left.contains(symbol),
                );
                if !stays && item.file != FileId::ROOT {
                    return Err(self.elsewhere("one of the events is observed", place.statement));
                }
                if items.insert(item.span, stays) == Some(!stays) {
                    let line = self.compilation.sources.root().line(item.span.start);
                    return Err(format!(
                        "line {line} observes one of the events among others of its family; change it first"
                    ));
                }
            }
        }
        for (statement, items) in statements
            .into_iter()
            .filter(|it| it.0.file == FileId::ROOT)
        {
            self.eraser
                .erase_items(statement.span, &Vec::from_iter(items));
        }
        Ok(())
    }
}
