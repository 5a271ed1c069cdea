//! Text to a tree: one statement after another, and the blocks around them.

use super::grammar::{self, keyword_of};
use super::split::next_statement;
use super::steps::read_step;
use super::suggest::meant_keyword;
use super::tree::{Block, Statement, StatementKind, SyntaxError};
use super::{Hint, Keyword, Span, TextEdit, Token, TokenKind, Tree, explain, limits};
use crate::automata::{Interrupt, Meter};

/// The work of reading one plain transition, in the meter's units.
const STEP_WORK: usize = 8;

/// Fails only where the budget ends. `text` must be within [`limits::FILE_BYTES`].
pub(crate) fn parse(text: &str, meter: &mut Meter) -> Result<Tree, Interrupt> {
    let mut parser = Parser {
        text,
        tree: Tree::default(),
        open: None,
        unclosed: 0,
    };
    let mut tokens = Vec::new();
    let mut at = 0;
    loop {
        at = parser.steps(at, meter)?;
        let ending = next_statement(text, at, &mut tokens, meter)?;
        let ending_with = |kind: TokenKind| ending.filter(|it| it.kind == kind).map(|it| it.span);
        parser.statement(&tokens, ending_with(TokenKind::OpenBrace));
        if let Some(brace) = ending_with(TokenKind::CloseBrace) {
            parser.close(brace);
        }
        match ending {
            Some(token) => at = token.span.end as usize,
            None => break,
        }
    }
    parser.abandon_block();
    Ok(parser.tree)
}

struct Parser<'s> {
    text: &'s str,
    tree: Tree,
    open: Option<OpenBlock>,
    /// Blocks reported as not closed. As many stray `}` are the same mistake.
    unclosed: usize,
}

struct OpenBlock {
    block: Block,
    header: Span,
    /// `None` where the `{` is missing.
    brace: Option<Span>,
}

impl Parser<'_> {
    fn push(&mut self, span: Span, kind: StatementKind) {
        let statements = match &mut self.open {
            Some(open) => &mut open.block.body,
            None => &mut self.tree.statements,
        };
        statements.push(Statement { span, kind });
    }

    fn shows_more_errors(&self) -> bool {
        self.tree.errors.len() < limits::DIAGNOSTICS
    }

    fn report(&mut self, error: impl FnOnce() -> SyntaxError) {
        if self.shows_more_errors() {
            self.tree.errors.push(error());
        } else {
            self.tree.omitted_errors += 1;
        }
    }

    /// Reads plain transitions for as long as there are any, and returns where they end.
    fn steps(&mut self, mut at: usize, meter: &mut Meter) -> Result<usize, Interrupt> {
        let steps = &mut self.tree.steps;
        let before = steps.len();
        while let Some((step, next)) = read_step(self.text.as_bytes(), at) {
            meter.tick(STEP_WORK)?;
            steps.push(step);
            at = next;
        }
        if let (Some(first), Some(last)) = (steps.get(before), steps.last()) {
            let (span, range) = (first.names()[0].to(last.names()[2]), before..steps.len());
            self.push(span, StatementKind::Steps(range));
        }
        Ok(at)
    }

    fn statement(&mut self, tokens: &[Token], brace: Option<Span>) {
        let text = self.text;
        let (Some(first), Some(last)) = (tokens.first(), tokens.last()) else {
            if let Some(brace) = brace {
                let message = "this `{` needs a header before it, such as `automaton NAME`";
                self.report(|| SyntaxError::new(brace, message));
                self.open_broken(Keyword::Automaton, tokens, brace, Some(brace));
            }
            return;
        };
        let span = first.span.to(last.span);
        match grammar::statement(text, tokens) {
            Ok(StatementKind::Block(block)) => self.header(*block, span, brace),
            Ok(kind) => self.push(span, kind),
            Err(mismatch) => {
                let keyword = keyword_of(text, tokens).or_else(|| {
                    let guess = || meant_keyword(text, tokens);
                    self.shows_more_errors().then(guess).flatten()
                });
                self.report(|| explain::error(text, tokens, mismatch));
                match keyword.filter(|keyword| keyword.opens_block()) {
                    Some(keyword) => self.open_broken(keyword, tokens, span, brace),
                    None if brace.is_some() => {
                        self.open_broken(Keyword::Automaton, tokens, span, brace)
                    }
                    None => self.push(span, StatementKind::Broken(keyword)),
                }
            }
        }
    }

    fn header(&mut self, block: Block, header: Span, brace: Option<Span>) {
        self.abandon_block();
        let gap = Span::at(header.end).to(Span::at(brace.map_or(header.end, |it| it.start)));
        match brace {
            None if block.from.is_some() => {
                return self.push(header, StatementKind::Block(Box::new(block)));
            }
            None => self.report(|| {
                let hint = Hint::new("a block's statements stand between `{` and `}`");
                SyntaxError::new(header, "expected `{` or `from` after the block's name")
                    .with_hint(hint.with_fix("Add `{`", TextEdit::new(gap, " {")))
            }),
            Some(brace) if gap.of(self.text).contains(['\n', '\r']) => {
                let kept = gap.of(self.text).trim_end();
                self.report(|| {
                    let edit = TextEdit::new(gap.to(brace), format!(" {{{kept}"));
                    SyntaxError::new(brace, "a block's `{` stands on the line of its name")
                        .with_hint(Hint::new("move it up").with_fix("Move `{` up", edit))
                });
            }
            Some(_) => {}
        }
        self.open = Some(OpenBlock {
            block,
            header,
            brace,
        });
    }

    /// Keeps the header as a broken statement, and still reads the block under it.
    fn open_broken(
        &mut self,
        keyword: Keyword,
        tokens: &[Token],
        header: Span,
        brace: Option<Span>,
    ) {
        self.abandon_block();
        self.push(header, StatementKind::Broken(Some(keyword)));
        if brace.is_none() {
            self.unclosed += 1;
            return;
        }
        let block = Block {
            keyword,
            name: tokens
                .get(1)
                .filter(|name| name.kind.is_name())
                .map(|name| name.span),
            from: None,
            braces: None,
            body: Vec::new(),
        };
        self.open = Some(OpenBlock {
            block,
            header,
            brace,
        });
    }

    fn close(&mut self, brace: Span) {
        if let Some(open) = self.open.take() {
            return self.finish(open, brace);
        }
        self.push(brace, StatementKind::Broken(Some(Keyword::Automaton)));
        match self.unclosed.checked_sub(1) {
            Some(fewer) => self.unclosed = fewer,
            None => self.report(|| {
                let hint = Hint::new("remove it").with_fix("Remove `}`", TextEdit::new(brace, ""));
                SyntaxError::new(brace, "this `}` closes no block").with_hint(hint)
            }),
        }
    }

    fn finish(&mut self, mut open: OpenBlock, last: Span) {
        open.block.braces = Some(open.brace.unwrap_or(Span::at(open.header.end)).to(last));
        self.push(
            open.header.to(last),
            StatementKind::Block(Box::new(open.block)),
        );
    }

    /// Ends a block that has no `}`, before the first statement that cannot be part of it.
    fn abandon_block(&mut self) {
        let Some(mut open) = self.open.take() else {
            return;
        };
        let Block { keyword, body, .. } = &mut open.block;
        let fitting = body
            .iter()
            .take_while(|it| it.kind.fits_in(*keyword))
            .count();
        let outside = body.split_off(fitting);
        let last = body.last().map(|last| last.span).or(open.brace);
        let last = last.unwrap_or(open.header);
        if let Some(brace) = open.brace {
            let (header, text) = (open.header, self.text);
            self.unclosed += 1;
            self.report(|| {
                let after = &text[last.end as usize..];
                let line_end = last.end as usize + after.find(['\n', '\r']).unwrap_or(after.len());
                let closing = format!("{}}}", super::line_end_of(text));
                let edit = TextEdit::new(Span::new(line_end, line_end), closing);
                let hint = Hint::new("end it with `}`; a block cannot hold another");
                SyntaxError::new(header.to(brace), "this block is not closed")
                    .with_hint(hint.with_fix("Add `}`", edit))
            });
        }
        self.finish(open, last);
        self.tree.statements.extend(outside);
    }
}
