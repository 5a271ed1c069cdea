//! Names whose absence is no news, because an error that is already reported may be its cause.

use super::name_table::NameTable;
use crate::automata::{Interrupt, Meter};
use crate::syntax::{Keyword, TokenKind, lex, read_name, stem_of};

#[derive(Debug, Default)]
pub(super) struct Excuses {
    /// Names, stems and keywords.
    words: NameTable,
    /// Set where an import failed, say: it may have held any name.
    pub(super) everything: bool,
}

impl Excuses {
    pub(super) fn covers(&self, name: &str) -> bool {
        self.everything
            || self
                .words
                .get(name)
                .or_else(|| self.words.get(stem_of(name)))
                .is_some()
    }

    pub(super) fn add(&mut self, word: &str) {
        self.words.intern(word);
    }

    /// Every word of a text that is not compiled.
    pub(super) fn add_text(&mut self, text: &str, meter: &mut Meter) -> Result<(), Interrupt> {
        for token in lex(text).filter(|token| token.kind.is_name()) {
            let word = token.span.of(text);
            self.everything |= matches!(word, "import" | "from");
            self.add(&read_name(word));
        }
        meter.tick(text.len())
    }

    pub(super) fn add_broken(
        &mut self,
        broken: &str,
        keyword: Option<Keyword>,
        meter: &mut Meter,
    ) -> Result<(), Interrupt> {
        self.add_text(broken, meter)?;
        // An open quote hides a name, and so do typographic ones.
        let hides_name = lex(broken).any(|token| token.kind == TokenKind::OpenQuote)
            || broken.contains(['“', '”', '„', '‘', '«']);
        self.everything |= keyword == Some(Keyword::Import) || (keyword.is_some() && hides_name);
        match keyword {
            Some(keyword) => self.add(keyword.word()),
            // It may have been meant as any statement but a transition.
            None if !broken.contains(['-', '>', '→']) => {
                Keyword::ALL.iter().for_each(|entry| self.add(entry.1))
            }
            None => {}
        }
        Ok(())
    }
}
