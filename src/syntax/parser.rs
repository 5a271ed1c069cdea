//! Text to a tree: one statement after another, and the blocks around them.

use super::split::next_statement;
use super::steps::read_step;
use super::suggest::meant_keyword;
use super::tree::{Block, Header, Name, Statement, StatementKind, SyntaxError};
use super::{
    Hint, Keyword, Span, TextEdit, Token, TokenKind, Tree, explain, grammar, keyword_of, limits,
};
use crate::automata::{Interrupt, Meter};

/// The work of reading one plain transition, in the meter's units.
const STEP_WORK: usize = 8;

/// Fails only where the budget ends. `text` must be within [`limits::FILE_BYTES`].
pub(crate) fn parse(text: &str, meter: &mut Meter) -> Result<Tree, Interrupt> {
    let mut parser = Parser {
        text,
        tree: Tree::default(),
        open: Vec::new(),
        too_deep: 0,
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
    while !parser.open.is_empty() {
        parser.abandon_block();
    }
    Ok(parser.tree)
}

struct Parser<'s> {
    text: &'s str,
    tree: Tree,
    /// The outermost first.
    open: Vec<OpenBlock>,
    /// Open blocks past the limit on nesting, whose statements are dropped.
    too_deep: usize,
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
    fn statements(&mut self) -> &mut Vec<Statement> {
        match self.open.last_mut() {
            Some(open) => &mut open.block.body,
            None => &mut self.tree.statements,
        }
    }

    fn push(&mut self, span: Span, kind: StatementKind) {
        if self.too_deep == 0 {
            self.statements().push(Statement { span, kind });
        }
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
                self.open_broken(None, tokens, brace, Some(brace));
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
                    None if brace.is_none() => self.push(span, StatementKind::Broken(keyword)),
                    keyword => self.open_broken(keyword, tokens, span, brace),
                }
            }
        }
    }

    fn header(&mut self, mut block: Block, header: Span, brace: Option<Span>) {
        self.make_room(block.keyword);
        if block.keyword == Keyword::Else && self.too_deep == 0 && !self.follows_branch(header) {
            block.header = Header::Broken;
        }
        let gap = Span::at(header.end).to(Span::at(brace.map_or(header.end, |it| it.start)));
        match brace {
            None if block.from().is_some() => {
                return self.push(header, StatementKind::Block(Box::new(block)));
            }
            None => self.report(|| {
                let hint = Hint::new("a block's statements stand between `{` and `}`");
                let message = match block.keyword {
                    Keyword::Automaton | Keyword::Language => {
                        "expected `{` or `from` after the block's name"
                    }
                    _ => "expected `{` at the end of this line",
                };
                SyntaxError::new(header, message)
                    .with_hint(hint.with_fix("Add `{`", TextEdit::new(gap, " {")))
            }),
            Some(brace) if gap.of(self.text).contains(['\n', '\r']) => {
                let kept = gap.of(self.text).trim_end();
                self.report(|| {
                    let edit = TextEdit::new(gap.to(brace), format!(" {{{kept}"));
                    SyntaxError::new(brace, "a block's `{` stands on the line of its header")
                        .with_hint(Hint::new("move it up").with_fix("Move `{` up", edit))
                });
            }
            Some(_) => {}
        }
        self.enter(OpenBlock {
            block,
            header,
            brace,
        });
    }

    /// Whether an `else` has a branch before it. All else that is wrong with it is reported too.
    fn follows_branch(&mut self, header: Span) -> bool {
        let before = self.statements().last().and_then(|last| match &last.kind {
            StatementKind::Block(block)
                if matches!(block.header, Header::If(_) | Header::Broken) =>
            {
                Some(last.span)
            }
            _ => None,
        });
        let Some(gap) = before.map(|it| Span::at(it.end).to(Span::at(header.start))) else {
            self.report(|| SyntaxError::new(header, "this `else` follows no `if`"));
            return false;
        };
        let between = gap.of(self.text);
        if between.contains(['\n', '\r', ';']) {
            let mut hint = Hint::new("write `} else {`");
            if between.trim().is_empty() {
                hint = hint.with_fix("Move `else` up", TextEdit::new(gap, " "));
            }
            let message = "`else` stands on the line of the `}` before it";
            self.report(|| SyntaxError::new(header, message).with_hint(hint));
        }
        true
    }

    fn enter(&mut self, open: OpenBlock) {
        if self.open.len() < limits::NESTING {
            return self.open.push(open);
        }
        if self.too_deep == 0 {
            self.push(open.header, StatementKind::Broken(None));
            let message = format!("blocks are nested more than {} deep", limits::NESTING);
            self.report(|| SyntaxError {
                code: "limit",
                ..SyntaxError::new(open.header, message)
            });
        }
        self.too_deep += 1;
    }

    fn is_in_named_block(&self) -> bool {
        self.open
            .iter()
            .any(|open| !open.block.keyword.is_control())
    }

    /// A named block cannot hold another, so one that is still open lacks its `}`.
    fn make_room(&mut self, keyword: Keyword) {
        while !keyword.is_control() && self.is_in_named_block() {
            self.abandon_block();
        }
    }

    /// Keeps the header as a broken statement, and still reads the block under it.
    fn open_broken(
        &mut self,
        keyword: Option<Keyword>,
        tokens: &[Token],
        header: Span,
        brace: Option<Span>,
    ) {
        let is_short = tokens.len() <= 4 && self.open.is_empty();
        let keyword = keyword.unwrap_or(if is_short {
            Keyword::Automaton
        } else {
            Keyword::For
        });
        self.make_room(keyword);
        self.push(header, StatementKind::Broken(Some(keyword)));
        if brace.is_none() {
            self.unclosed += 1;
            return;
        }
        let name = tokens
            .get(1)
            .filter(|name| name.kind.is_name() && is_short && !keyword.is_control());
        let block = Block {
            keyword,
            header: name.map_or(Header::Broken, |name| {
                Header::Named(Name::plain(name.span), None)
            }),
            braces: None,
            body: Vec::new(),
        };
        self.enter(OpenBlock {
            block,
            header,
            brace,
        });
    }

    fn close(&mut self, brace: Span) {
        if self.too_deep > 0 {
            self.too_deep -= 1;
            return;
        }
        if let Some(open) = self.open.pop() {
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
        let Some(mut open) = self.open.pop() else {
            return;
        };
        self.too_deep = 0;
        let Block { keyword, body, .. } = &mut open.block;
        let fitting = body
            .iter()
            .take_while(|it| keyword.is_control() || it.kind.fits_in(*keyword))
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
                let hint = Hint::new("end it with `}`");
                SyntaxError::new(header.to(brace), "this block is not closed")
                    .with_hint(hint.with_fix("Add `}`", edit))
            });
        }
        self.finish(open, last);
        self.statements().extend(outside);
    }
}
