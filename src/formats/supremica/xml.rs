//! XML elements, with errors that point into the text.

use roxmltree::{Document, Error, Node, ParsingOptions};

use crate::formats::builder::{Builder, Reading};
use crate::formats::{Remark, Span};
use crate::syntax::limits::XML_ATTRIBUTES;

/// What the parser stores for a node or an attribute.
const ITEM_BYTES: usize = 72;

/// Nothing is fetched for a document type, and no entity of its own is expanded.
pub(super) fn parse<'t>(text: &'t str, builder: &mut Builder) -> Reading<Document<'t>> {
    const DECLARATION: &str = "<!ENTITY";
    if let Some(at) = text.find(DECLARATION) {
        let message = "desc does not read XML entity declarations";
        let help = "write the entity's text where it is used";
        return Err(Remark::new(at..at + DECLARATION.len(), message).with_help(help));
    }
    builder.reserve(count_items(text)?.saturating_mul(ITEM_BYTES))?;
    let options = ParsingOptions {
        allow_dtd: true,
        ..ParsingOptions::default()
    };
    Document::parse_with_options(text, options).map_err(|error| {
        let position = error.pos();
        let at = match error {
            Error::UnclosedRootNode | Error::UnexpectedEndOfStream => text.trim_end().len(),
            _ => {
                let mut lines = text.split_inclusive('\n');
                let before = lines.by_ref().take(position.row as usize - 1);
                let start: usize = before.map(str::len).sum();
                let columns = text[start..].chars().take(position.col as usize - 1);
                start + columns.map(char::len_utf8).sum::<usize>()
            }
        };
        let cause = error.to_string().replace(&format!(" at {position}"), "");
        let cause = cause.replace(char::is_control, " ");
        Remark::new(at..at, format!("this is not well-formed XML: {cause}"))
    })
}

/// About how many nodes and attributes the text has. The parser cannot be interrupted, so what
/// would keep it long is refused here.
fn count_items(text: &str) -> Reading<usize> {
    let (mut items, mut tag, mut attributes) = (0, 0, 0);
    for at in memchr::memchr2_iter(b'<', b'=', text.as_bytes()) {
        let (sign, rest) = text[at..].split_at(1);
        if sign == "<" {
            // The text before it is a node too.
            items += if rest.starts_with('/') { 1 } else { 2 };
            (tag, attributes) = (at, 0);
        } else if rest.trim_start().starts_with(['"', '\'']) {
            items += 1;
            attributes += 1;
        }
        if attributes > XML_ATTRIBUTES {
            let message = format!("this element has more than {XML_ATTRIBUTES} attributes");
            return Err(Remark::new(tag..tag, message));
        }
    }
    Ok(items)
}

#[derive(Clone, Copy)]
pub(super) struct Element<'x>(pub(super) Node<'x, 'x>);

impl<'x> Element<'x> {
    /// Without its namespace.
    pub(super) fn tag(self) -> &'x str {
        self.0.tag_name().name()
    }

    /// The start of the opening tag: a whole element may be most of the file.
    pub(super) fn span(self) -> Span {
        let start = self.0.range().start;
        let tag = &self.0.document().input_text()[start..];
        start..start + tag.find([' ', '\t', '\r', '\n', '/', '>']).unwrap_or(0)
    }

    pub(super) fn error(self, message: impl Into<String>) -> Remark {
        Remark::new(self.span(), message)
    }

    pub(super) fn children(self) -> impl Iterator<Item = Self> + Clone {
        self.0.children().filter(Node::is_element).map(Self)
    }

    pub(super) fn descendants(self) -> impl Iterator<Item = Self> {
        self.0.descendants().filter(Node::is_element).map(Self)
    }

    /// The children, less those for layout.
    pub(super) fn parts(self) -> Vec<Self> {
        self.children()
            .filter(|child| !child.is_decoration())
            .collect()
    }

    /// Of an expression, its operator or function.
    pub(super) fn operator(self) -> &'x str {
        self.0
            .attribute("Operator")
            .unwrap_or(self.text_of("FunctionName"))
    }

    /// The operands of `a & b & c`, which is nested as deep as it is long.
    pub(super) fn chain(self, operator: &str) -> Vec<Self> {
        let (mut operands, mut pending) = (Vec::new(), vec![self]);
        while let Some(element) = pending.pop() {
            match element.operator() == operator {
                true => pending.extend(element.parts().into_iter().rev()),
                false => operands.push(element),
            }
        }
        operands
    }

    pub(super) fn is_identifier(self) -> bool {
        self.tag().ends_with("Identifier")
    }

    pub(super) fn child(self, tag: &str) -> Option<Self> {
        self.children().find(|child| child.tag() == tag)
    }

    /// The items of the children called `list`.
    pub(super) fn items(self, list: &'static str) -> impl Iterator<Item = Self> + Clone {
        let lists = self.children().filter(move |child| child.tag() == list);
        lists.flat_map(Self::children)
    }

    pub(super) fn attribute(self, name: &str) -> Option<(&'x str, Span)> {
        let found = self.0.attribute_node(name)?;
        Some((found.value(), found.range_value()))
    }

    pub(super) fn text_of(self, attribute: &str) -> &'x str {
        self.0.attribute(attribute).unwrap_or_default()
    }

    pub(super) fn required(self, name: &str) -> Reading<(&'x str, Span)> {
        let missing = || self.error(format!("this element needs the attribute `{name}`"));
        self.attribute(name).ok_or_else(missing)
    }

    pub(super) fn flag(self, name: &str, default: bool) -> Reading<bool> {
        let Some((value, span)) = self.attribute(name) else {
            return Ok(default);
        };
        match value.trim().to_ascii_lowercase().as_str() {
            "true" | "1" => Ok(true),
            "false" | "0" => Ok(false),
            _ => Err(Remark::new(span, "expected `true` or `false`")),
        }
    }

    /// The error for an element that might change the runs if it were passed over.
    pub(super) fn unexpected(self) -> Remark {
        let tag = crate::syntax::show_name(self.tag());
        self.error(format!(
            "desc does not know the element {tag} in this place"
        ))
    }

    pub(super) fn expect(self, tag: &str) -> Reading {
        if self.tag() == tag {
            Ok(())
        } else {
            Err(self.unexpected())
        }
    }

    /// Fails on a child that is none of `tags`, and is not for layout or for the reader's eye.
    pub(super) fn allow_only(self, tags: &[&str]) -> Reading {
        let mut children = self.children();
        let other = children.find(|child| !tags.contains(&child.tag()) && !child.is_decoration());
        other.map_or(Ok(()), |child| Err(child.unexpected()))
    }

    /// A property is checked against the system, and is no part of it.
    pub(super) fn skip_property(self, name: &str, builder: &mut Builder) {
        let name = crate::syntax::show_name(name);
        let message = format!("{name} is a property, not a part of the system, so it is skipped");
        builder.note("property", self.span(), message);
    }

    pub(super) fn skip_proposition(self, builder: &mut Builder) {
        let message = "this proposition is skipped: only `:accepting` marks a state";
        builder.note("proposition", self.span(), message);
    }

    pub(super) fn is_decoration(self) -> bool {
        let tag = self.tag();
        tag.ends_with("Geometry") || matches!(tag, "Comment" | "AttributeMap" | "Layout")
    }
}
