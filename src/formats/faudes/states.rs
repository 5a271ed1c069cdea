//! A generator's states. Each has an index, and may have a name; the file refers to it by either.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::skip::skip;
use super::tokens::{Kind, Node, Value};
use crate::automata::StateId;
use crate::formats::builder::{Builder, Draft, Reading, UniqueNames};
use crate::formats::{Remark, Span};
use crate::syntax::{normalize, show_name};

/// A state as the file writes it, by one or both of its handles.
pub(super) struct Mention {
    name: Option<String>,
    index: Option<u32>,
    pub(super) span: Span,
}

impl Mention {
    /// `7`, `idle`, `"7"` (a name), `idle#7` or `<State id="7" name="idle"/>`.
    pub(super) fn of_node(node: Node) -> Reading<Self> {
        let (name, index) = match node.kind() {
            Kind::Integer => (None, Some(index(&node.value())?)),
            Kind::Name => {
                let text = node.value().text;
                // Our writer spells a `#` of the name itself as an entity.
                let suffix = node.written().rsplit_once('#');
                let digits = suffix.map_or("", |(_, digits)| digits.trim_end_matches(['"', '\'']));
                match (digits.parse().ok(), text.rsplit_once('#')) {
                    (Some(index), Some((name, _))) => (Some(name.to_owned()), Some(index)),
                    _ => (Some(text.into_owned()), None),
                }
            }
            Kind::Element if node.tag() == "State" => {
                let id = node.attribute("id").map(|id| index(&id)).transpose()?;
                let name = node.attribute("name").map(|name| name.text.into_owned());
                (name.filter(|name| !name.is_empty()), id)
            }
            _ => (None, None),
        };
        if name.is_none() && index.is_none() {
            return Err(node.error("expected a state here"));
        }
        let name = name.map(|name| normalize(&name).into_owned());
        let span = node.span();
        Ok(Self { name, index, span })
    }

    /// The `x1` or `x2` of a `<Transition>`.
    pub(super) fn of_attribute(value: Value) -> Self {
        let index = index(&value).ok();
        let name = index.is_none().then(|| normalize(&value.text).into_owned());
        let span = value.span;
        Self { name, index, span }
    }

    fn of_index(index: u32, span: Span) -> Self {
        let (name, index) = (None, Some(index));
        Self { name, index, span }
    }

    fn show(&self) -> String {
        match (&self.name, self.index) {
            (Some(name), None) => show_name(name),
            (Some(name), Some(index)) => format!("{} (index {index})", show_name(name)),
            (None, index) => format!("the index {}", index.unwrap_or_default()),
        }
    }

    fn error(&self, complaint: &str) -> Remark {
        Remark::new(self.span.clone(), format!("{} {complaint}", self.show()))
    }
}

fn index(value: &Value) -> Reading<u32> {
    let fault = |_| {
        Remark::new(
            value.span.clone(),
            "expected the index of a state, below 2^32",
        )
    };
    value.text.parse().map_err(fault)
}

/// `<Consecutive> 1 9 </Consecutive>` or `<Consecutive from="1" to="9"/>`.
fn range(node: Node, builder: &mut Builder) -> Reading<RangeInclusive<u32>> {
    let mut bounds: Vec<Value> = node.children().map(Node::value).collect();
    bounds.extend(["from", "to"].iter().filter_map(|end| node.attribute(end)));
    let [first, last] = &bounds[..] else {
        return Err(node.error("a range needs its first and its last index"));
    };
    let (first, last) = (index(first)?, index(last)?);
    let length = last.checked_sub(first);
    let length = length.ok_or_else(|| node.error("this range ends before it starts"))?;
    builder.expand((length as usize).saturating_add(1), &node.span())?;
    Ok(first..=last)
}

#[derive(Default)]
pub(super) struct States {
    all: Vec<Mention>,
    by_index: FxHashMap<u32, StateId>,
    by_name: FxHashMap<String, StateId>,
    highest_index: u32,
    /// Whether a section lists states.
    listed: bool,
    /// Whether the states that only transitions bring have names.
    unlisted_have_names: Option<bool>,
}

impl States {
    pub(super) fn read(
        &mut self,
        section: Node,
        draft: &mut Draft,
        builder: &mut Builder,
    ) -> Reading {
        for node in section.children() {
            builder.tick()?;
            let position = self.all.len() as u32 + 1;
            match (node.kind(), node.tag()) {
                (Kind::Flags, _) => {}
                (_, "Consecutive") => {
                    for index in range(node, builder)? {
                        builder.tick()?;
                        self.insert(Mention::of_index(index, node.span()), position)?;
                    }
                }
                (Kind::Element, tag) if tag != "State" => skip(node, builder)?,
                _ => {
                    let state = self.insert(Mention::of_node(node)?, position)?;
                    for detail in node.children() {
                        match detail.tag() {
                            "Initial" if detail.truth()? => draft.set_initial(state),
                            "Marked" if detail.truth()? => draft.set_marked(state),
                            "Initial" | "Marked" | "Flags" | "" => {}
                            _ => skip(detail, builder)?,
                        }
                    }
                }
            }
        }
        self.listed = !self.all.is_empty();
        Ok(())
    }

    fn insert(&mut self, mut mention: Mention, default_index: u32) -> Reading<StateId> {
        let state = StateId::new(self.all.len());
        if let Some(name) = &mention.name
            && self.by_name.insert(name.clone(), state).is_some()
        {
            return Err(mention.error("is listed twice"));
        }
        let index = *mention.index.get_or_insert(default_index);
        if self.by_index.insert(index, state).is_some() {
            return Err(mention.error("is taken: an earlier state has the same index"));
        }
        self.highest_index = self.highest_index.max(index);
        self.all.push(mention);
        Ok(state)
    }

    fn find(&self, mention: &Mention) -> Option<StateId> {
        let named = mention.name.as_ref().map(|name| self.by_name.get(name));
        let numbered = mention.index.map(|index| self.by_index.get(&index));
        match (named, numbered) {
            (Some(named), Some(numbered)) if named != numbered => None,
            _ => named.or(numbered).flatten().copied(),
        }
    }

    /// An end of a transition. Like libFAUDES, it takes new states by name or by index but not
    /// both ways, since a name's index would then be a matter of luck.
    pub(super) fn end(
        &mut self,
        mention: Mention,
        builder: &mut Builder,
    ) -> Reading<(StateId, Span)> {
        let span = mention.span.clone();
        if let Some(state) = self.find(&mention) {
            return Ok((state, span));
        }
        let has_name = mention.name.is_some();
        if *self.unlisted_have_names.get_or_insert(has_name) != has_name {
            let help = "list it in `<States>`; mind that `1` is an index and `\"1\"` is a name";
            return Err(mention
                .error("is not a state of this generator")
                .with_help(help));
        }
        if self.listed {
            let message = format!(
                "{} is not among the listed states; it is added",
                mention.show()
            );
            builder.note("unlisted", span.clone(), message);
        }
        Ok((
            self.insert(mention, self.highest_index.saturating_add(1))?,
            span,
        ))
    }

    /// The initial or the marked states.
    pub(super) fn subset(&self, section: Node, builder: &mut Builder) -> Reading<Vec<StateId>> {
        let mut members = Vec::new();
        let mut add = |mention: Mention| {
            let unknown = || mention.error("is not a state of this generator");
            members.push(self.find(&mention).ok_or_else(unknown)?);
            Ok(())
        };
        for node in section.children() {
            match (node.kind(), node.tag()) {
                (Kind::Flags, _) => {}
                (_, "Consecutive") => range(node, builder)?
                    .try_for_each(|index| add(Mention::of_index(index, node.span())))?,
                (Kind::Element, tag) if tag != "State" => skip(node, builder)?,
                _ => add(Mention::of_node(node)?)?,
            }
        }
        Ok(members)
    }

    /// A state without a name is called by its index, or `7_2` where another is named `7`.
    pub(super) fn finish(self, draft: &mut Draft, builder: &mut Builder) -> Reading {
        let mut taken = UniqueNames::default();
        if self.by_name.len() < self.all.len() {
            for name in self.by_name.keys() {
                builder.tick()?;
                taken.claim(name);
            }
        }
        for Mention { name, index, span } in self.all {
            builder.tick()?;
            let name = name.unwrap_or_else(|| taken.claim(&index.unwrap_or_default().to_string()));
            draft.state(&name, span);
        }
        Ok(())
    }
}
