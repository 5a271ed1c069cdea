//! The text of a hover, for editors with Markdown and without.
//!
//! A model's text comes in only through `report::words`, which leaves no backtick or line end in
//! it, and stands only between backticks or in a listing. So it can never be read as Markdown.

#[derive(Clone, Debug, Default)]
pub(crate) struct Page(Vec<Block>);

#[derive(Clone, Debug)]
enum Block {
    Title(String),
    Sentence(String),
    Items(Vec<String>),
    Listing(String),
}

impl Page {
    pub(super) fn titled(title: impl Into<String>) -> Self {
        Self(vec![Block::Title(title.into())])
    }

    /// Adds the capital and the full stop.
    pub(super) fn say(&mut self, words: &str) {
        let stop = if words.ends_with(':') { "" } else { "." };
        self.0.push(Block::Sentence(capitalised(words) + stop));
    }

    pub(super) fn append(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    pub(super) fn items(&mut self, items: Vec<String>) {
        self.0.push(Block::Items(items));
    }

    /// Lines that are aligned for a terminal, and indented as there.
    pub(super) fn listing(&mut self, text: &str) {
        let lines = text.trim_end().lines();
        let lines: Vec<&str> = lines
            .map(|it| it.strip_prefix("  ").unwrap_or(it))
            .collect();
        if !lines.is_empty() {
            self.0.push(Block::Listing(lines.join("\n")));
        }
    }

    pub(crate) fn markdown(&self) -> String {
        self.render(|block| match block {
            Block::Title(title) => Some(format!("### {title}")),
            Block::Listing(lines) => Some(format!("```text\n{lines}\n```")),
            _ => None,
        })
    }

    pub(crate) fn plain(&self) -> String {
        self.render(|_| None)
    }

    fn render(&self, marked_up: impl Fn(&Block) -> Option<String>) -> String {
        let blocks = self.0.iter().map(|block| {
            marked_up(block).unwrap_or_else(|| match block {
                Block::Title(text) | Block::Sentence(text) | Block::Listing(text) => text.clone(),
                Block::Items(items) => format!("- {}", items.join("\n- ")),
            })
        });
        blocks.collect::<Vec<String>>().join("\n\n")
    }
}

pub(super) fn capitalised(words: &str) -> String {
    let mut words = words.to_owned();
    if let Some(first) = words.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    words
}
