//! The edits that hide events from every intruder.

use rustc_hash::FxHashSet;

use super::erase::{Eraser, is_space, line_end_length};
use crate::automata::{EventId, View};
use crate::compile::load::show_path;
use crate::compile::{Compilation, FileId, Location, SourceKind};
use crate::syntax::tree::{ListedEvent, Statement, StatementKind};
use crate::syntax::{Keyword, Span, TextEdit, line_end_of, read_name, show_name, write_name};

/// The least edits to the root file, in order, after which no intruder sees `events` and all
/// else means the same; or a sentence on why editing that file cannot do it.
pub(crate) fn hide_events(
    compilation: &Compilation,
    events: &[EventId],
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
    let mut hider = Hider {
        compilation,
        text: &root.text,
        events: events.iter().copied().collect(),
        names: events
            .iter()
            .map(|event| &compilation.model.events[event.index()])
            .collect(),
        eraser: Eraser::new(&root.text),
    };
    hider.refuse_what_stands_elsewhere()?;
    hider.hide_at_top_level();
    hider.hide_in_intruder_blocks();
    hider.shorten_observations()?;
    Ok(hider.eraser.finish())
}

struct Hider<'c> {
    compilation: &'c Compilation,
    text: &'c str,
    events: FxHashSet<EventId>,
    names: FxHashSet<&'c str>,
    eraser: Eraser<'c>,
}

/// The statements with one keyword, and their lists. Intruders' blocks are not entered.
fn lists(statements: &[Statement], wanted: Keyword) -> Vec<(Span, &[ListedEvent])> {
    let lists = statements
        .iter()
        .flat_map(|statement| match &statement.kind {
            StatementKind::Events(keyword, events) if *keyword == wanted => {
                vec![(statement.span, &events[..])]
            }
            StatementKind::Block(block) if block.keyword != Keyword::Intruder => {
                lists(&block.body, wanted)
            }
            _ => Vec::new(),
        });
    lists.collect()
}

impl<'c> Hider<'c> {
    fn statements(&self) -> &'c [Statement] {
        &self.compilation.sources.root().tree.statements
    }

    fn is_hidden(&self, listed: &ListedEvent, text: &str) -> bool {
        self.names.contains(&*read_name(listed.name.of(text)))
    }

    /// Those of the events that a view shows, in the model's order.
    fn shown_in(&self, view: &View) -> Vec<&'c str> {
        let mut shown: Vec<EventId> = self
            .events
            .iter()
            .copied()
            .filter(|&it| view.symbol(it).is_some())
            .collect();
        shown.sort_unstable();
        shown
            .iter()
            .map(|event| &self.compilation.model.events[event.index()])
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
        for (intruder, place) in model.intruders.iter().zip(&map.intruders) {
            if let (Some(name), false) = (
                self.shown_in(&intruder.view).first(),
                place.statement.file == FileId::ROOT,
            ) {
                let what = format!(
                    "the intruder {}, who sees {}, is declared",
                    show_name(&intruder.name),
                    show_name(name)
                );
                return Err(self.elsewhere(&what, place.statement));
            }
        }
        for (file, source) in sources
            .iter()
            .filter(|entry| entry.1.kind == SourceKind::Extra)
        {
            let mut listed = lists(&source.tree.statements, Keyword::Observable)
                .into_iter()
                .flat_map(|list| list.1);
            if let Some(listed) = listed.find(|listed| self.is_hidden(listed, &source.text)) {
                let what = format!(
                    "{} is made observable",
                    show_name(&read_name(listed.name.of(&source.text)))
                );
                return Err(self.elsewhere(&what, file.at(listed.name)));
            }
        }
        Ok(())
    }

    fn erase_hidden(&mut self, statement: Span, events: &[ListedEvent]) {
        let item = |it: &ListedEvent| {
            (
                it.name.to(it.mask.unwrap_or(it.name)),
                !self.is_hidden(it, self.text),
            )
        };
        let items: Vec<(Span, bool)> = events.iter().map(item).collect();
        self.eraser.erase_items(statement, &items);
    }

    /// The last `observable` statement may go: each event that it did not list is unobservable
    /// or imported, and so does not fall under the rule for files without one.
    fn hide_at_top_level(&mut self) {
        let mut to_list = self.shown_in(&self.compilation.model.view);
        let mut observable = lists(self.statements(), Keyword::Observable);
        let mut home = lists(self.statements(), Keyword::Unobservable)
            .last()
            .map(|list| list.0);
        let neighbour = observable.last().map(|list| list.0);
        let emptied = observable
            .iter()
            .position(|list| list.1.iter().all(|it| self.is_hidden(it, self.text)));
        if let (None, Some(index)) = (home, emptied) {
            let (statement, events) = observable.remove(index);
            self.make_unobservable(statement, events);
            let listed: FxHashSet<_> = events
                .iter()
                .map(|it| read_name(it.name.of(self.text)))
                .collect();
            to_list.retain(|&name| !listed.contains(name));
            home = Some(statement);
        }
        for (statement, events) in observable {
            self.erase_hidden(statement, events);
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

    fn make_unobservable(&mut self, statement: Span, events: &[ListedEvent]) {
        self.eraser
            .change(TextEdit::new(Span::at(statement.start), "un"));
        for (name, mask) in events.iter().filter_map(|it| Some((it.name, it.mask?))) {
            self.eraser
                .change(TextEdit::new(Span::at(name.end).to(mask), ""));
        }
    }

    /// After `neighbour`, or else after what declares the events.
    fn new_statement(&self, neighbour: Option<Span>, statement: &str) -> TextEdit {
        let imports = self.statements().iter().rfind(|it| match &it.kind {
            StatementKind::Block(block) => block.from.is_some(),
            kind => kind.keyword() == Some(Keyword::Import),
        });
        let declaration = || {
            lists(self.statements(), Keyword::Events)
                .last()
                .map(|list| list.0)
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

    fn hide_in_intruder_blocks(&mut self) {
        for statement in self.statements() {
            if let StatementKind::Block(block) = &statement.kind
                && block.keyword == Keyword::Intruder
            {
                for (statement, events) in lists(&block.body, Keyword::Observable) {
                    self.erase_hidden(statement, events);
                }
            }
        }
    }

    /// A symbol leaves an observation once no event is shown as it.
    fn shorten_observations(&mut self) -> Result<(), String> {
        let Compilation { model, map, .. } = self.compilation;
        for (observe, place) in model.observations.iter().zip(&map.observations) {
            let shown = (0..)
                .map(EventId)
                .zip(&model.view_of(observe.intruder).shown);
            let left: FxHashSet<_> = shown
                .filter(|it| !self.events.contains(&it.0))
                .filter_map(|it| *it.1)
                .collect();
            let items = place.events.iter().zip(&observe.observation);
            let items: Vec<(Span, bool)> = items
                .map(|(at, symbol)| (at.span, left.contains(symbol)))
                .collect();
            if place.statement.file == FileId::ROOT {
                self.eraser.erase_items(place.statement.span, &items);
            } else if items.iter().any(|item| !item.1) {
                return Err(self.elsewhere("one of the events is observed", place.statement));
            }
        }
        Ok(())
    }
}
