//! Declares the constants and loop names of a file, and finds which one each name means. It reads
//! each statement once, whether a loop repeats it or a branch skips it.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::context::Context;
use super::scopes::Constant;
use super::{Diagnostic, FileId, Location};
use crate::automata::Interrupt;
use crate::syntax::tree::{Block, Expr, Header, Name, Statement, StatementKind};
use crate::syntax::{Hint, Role, Span, TextEdit, quote, read_name, show_name, write_name};

/// A `const` statement.
#[derive(Clone, Copy, Debug)]
pub(super) struct Definition<'a> {
    pub(super) constant: u32,
    pub(super) file: FileId,
    pub(super) value: &'a Expr,
}

/// The `const` statements of each block, each after those that it reads. The top level is `None`.
pub(super) type Definitions<'a> = FxHashMap<Option<Location>, Vec<Definition<'a>>>;

/// `files` share one top level: a file, and then each `-e`.
pub(super) fn declare<'a>(
    context: &mut Context<'a>,
    files: &[FileId],
) -> Result<Definitions<'a>, Interrupt> {
    let sources = context.sources;
    let top: Vec<(FileId, &[Statement])> = files
        .iter()
        .map(|&file| (file, &sources[file].tree.statements[..]))
        .collect();
    let mut declarer = Declarer {
        context,
        visible: FxHashMap::default(),
        hidden: Vec::new(),
        definitions: Definitions::default(),
    };
    declarer.body(&top, None, false)?;
    Ok(declarer.definitions)
}

struct Declarer<'a, 'c> {
    context: &'c mut Context<'a>,
    visible: FxHashMap<Cow<'a, str>, u32>,
    /// Each name that open blocks declare, with what it meant before.
    hidden: Vec<(Cow<'a, str>, Option<u32>)>,
    definitions: Definitions<'a>,
}

impl<'a> Declarer<'a, '_> {
    fn body(
        &mut self,
        lists: &[(FileId, &'a [Statement])],
        block: Option<Location>,
        in_loop: bool,
    ) -> Result<(), Interrupt> {
        let statements = || {
            lists
                .iter()
                .flat_map(|&(file, list)| list.iter().map(move |it| (file, it)))
        };
        let reach = block.map_or(
            Span {
                start: 0,
                end: u32::MAX,
            },
            |block| block.span,
        );
        let mut own = Vec::new();
        for (file, statement) in statements() {
            if let StatementKind::Const(name, value) = &statement.kind {
                let constant = self.add(file.at(*name), reach, false, in_loop);
                own.push((
                    Definition {
                        constant,
                        file,
                        value,
                    },
                    statement,
                ));
            }
        }
        for (file, statement) in statements() {
            self.context.meter.tick(8)?;
            self.statement(file, statement, in_loop)?;
        }
        if !own.is_empty() {
            let ordered = self.in_order(&own);
            self.definitions.insert(block, ordered);
        }
        Ok(())
    }

    fn statement(
        &mut self,
        file: FileId,
        statement: &'a Statement,
        in_loop: bool,
    ) -> Result<(), Interrupt> {
        let Context {
            sources,
            excuses,
            meter,
            ..
        } = &mut *self.context;
        let source = &sources[file];
        match &statement.kind {
            StatementKind::Block(block) => return self.block(file, statement, block, in_loop),
            StatementKind::Broken(keyword) => {
                excuses.add_broken(statement.span.of(&source.text), *keyword, meter)?
            }
            StatementKind::Var(variable) => {
                let stem = read_name(variable.name.stem.of(&source.text));
                self.context.variable_stems.insert(stem.into_owned());
            }
            StatementKind::Steps(range) if !self.visible.is_empty() => {
                for step in &source.tree.steps[range.clone()] {
                    self.context.meter.tick(8)?;
                    step.visit_names(|name, role| self.name(file, name, role));
                }
            }
            _ => {}
        }
        if !self.visible.is_empty() {
            statement
                .kind
                .visit_names(&mut |name, role| self.name(file, name, role));
        }
        Ok(())
    }

    fn block(
        &mut self,
        file: FileId,
        statement: &'a Statement,
        block: &'a Block,
        in_loop: bool,
    ) -> Result<(), Interrupt> {
        let declared_before = self.hidden.len();
        let loops = match &block.header {
            Header::For(loops) => &loops[..],
            _ => &[],
        };
        // A loop's name is known from the end of its range on.
        let mut undeclared = loops.iter().peekable();
        let mut declare_before = |this: &mut Self, offset: u32| {
            while let Some((name, range)) = undeclared.next_if(|it| it.1.span().end <= offset) {
                this.add(
                    file.at(*name),
                    Span::at(range.span().end).to(statement.span),
                    true,
                    true,
                );
            }
        };
        statement.kind.visit_names(&mut |name, role| {
            declare_before(self, name.stem.start);
            self.name(file, name, role);
        });
        declare_before(self, u32::MAX);
        let in_loop = in_loop || !loops.is_empty();
        self.body(
            &[(file, &block.body)],
            Some(file.at(statement.span)),
            in_loop,
        )?;
        for (name, before) in self.hidden.drain(declared_before..).rev() {
            match before {
                Some(constant) => self.visible.insert(name, constant),
                None => self.visible.remove(&name),
            };
        }
        Ok(())
    }

    fn add(&mut self, declared: Location, reach: Span, is_loop: bool, varies: bool) -> u32 {
        let name = read_name(self.context.text(declared));
        let scopes = &mut self.context.scopes;
        let constant = scopes.constants.len() as u32;
        let before = self.visible.insert(name.clone(), constant);
        if let Some(other) = before.map(|other| &scopes.constants[other as usize]) {
            let kind = if other.is_loop {
                "loop name"
            } else {
                "constant"
            };
            let message = format!("there is already a {kind} called {}", show_name(&name));
            let is_what_if = other.declared.file != declared.file && !is_loop;
            let hint =
                is_what_if.then(|| Hint::new(format!("to change its value, use `-D {name}=…`")));
            self.context.faults.error(|| {
                Diagnostic::error("duplicate-name", declared, message)
                    .with_label(other.declared, "it is declared here")
                    .with_hint(hint)
            });
        }
        scopes.constants.push(Constant {
            name: name.to_string(),
            declared,
            reach,
            is_loop,
            values: None,
            varies,
        });
        scopes.mentions.insert(declared, constant);
        self.hidden.push((name, before));
        constant
    }

    fn name(&mut self, file: FileId, name: &Name, role: Role) {
        let location = file.at(name.stem);
        let written = self.context.text(location);
        let found = name
            .index
            .is_none()
            .then(|| self.visible.get(&*read_name(written)));
        let Some(&constant) = found.flatten() else {
            return;
        };
        let (wanted, stem) = match role {
            Role::Number => {
                self.context.scopes.mentions.insert(location, constant);
                return;
            }
            _ if written.starts_with('"') => return,
            Role::Block(_) | Role::Variable => return,
            Role::State | Role::Truth(_) => ("a state", "q"),
            Role::Event | Role::Symbol => ("an event", "e"),
        };
        let name = read_name(written);
        let (shown, quoted) = (show_name(&name), quote(&name));
        let number = write_name(&name);
        let advice = match role {
            Role::Truth(None) => format!(
                "compare it, as in `{number} != 0`, or make it an index, as in `q[{number}]`"
            ),
            _ => format!("make it an index, as in `{stem}[{number}]`"),
        };
        self.context.excuses.add(&name);
        self.context.error_once(location, || {
            let as_name = Hint::new(format!("or write `{quoted}` for {wanted} of that name"))
                .with_fix(
                    format!("Change to `{quoted}`"),
                    TextEdit::new(location.span, &quoted),
                );
            Diagnostic::error(
                "number-as-name",
                location,
                format!("{shown} is a number, and {wanted} is wanted here"),
            )
            .with_hint(Hint::new(advice))
            .with_hint(as_name)
        });
    }

    /// A search in depth with a stack of its own, since a chain of constants may be long.
    fn in_order(&mut self, own: &[(Definition<'a>, &Statement)]) -> Vec<Definition<'a>> {
        let first = own[0].0.constant as usize;
        let (mut begun, mut done) = (vec![false; own.len()], vec![false; own.len()]);
        let mut pending: Vec<(usize, bool)> = (0..own.len()).rev().map(|at| (at, false)).collect();
        let mut ordered = Vec::new();
        while let Some((at, is_ready)) = pending.pop() {
            let (definition, statement) = own[at];
            if is_ready {
                done[at] = true;
                ordered.push(definition);
            } else if !std::mem::replace(&mut begun[at], true) {
                pending.push((at, true));
                statement.kind.visit_names(&mut |name, _| {
                    let location = definition.file.at(name.stem);
                    let read = self.context.scopes.mentions.get(&location);
                    let read = read.and_then(|&it| (it as usize).checked_sub(first));
                    match read.filter(|&read| read < own.len() && !done[read]) {
                        Some(read) if begun[read] => {
                            let shown =
                                show_name(&self.context.scopes.constants[first + read].name);
                            let message = format!("the value of {shown} depends on itself");
                            self.context
                                .faults
                                .error(|| Diagnostic::error("constant-cycle", location, message));
                        }
                        read => pending.extend(read.map(|read| (read, false))),
                    }
                });
            }
        }
        ordered
    }
}
