//! A Waters module, and the instances of other modules in it.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::component::Graph;
use super::events::{Bound, Events, Label};
use super::network::Network;
use super::scope::{BYTES_PER_ITEM, Loops, Scope};
use super::value::{Value, junction};
use super::xml::{self, Element};
use crate::automata::{StateExpr, Term};
use crate::formats::builder::{Builder, Reading};
use crate::formats::{Remark, Setting};
use crate::syntax::limits::IMPORT_DEPTH;
use crate::syntax::show_name;

pub(super) fn read(module: Element, setting: &mut Setting, builder: &mut Builder) -> Reading {
    let mut network = Network::default();
    let mut reader = Reader {
        setting,
        texts: FxHashMap::default(),
        depth: 0,
    };
    reader.module(module, Arguments::default(), &mut network, builder)?;
    network.finish(builder);
    Ok(())
}

struct Reader<'r, 's> {
    setting: &'r mut Setting<'s>,
    /// The other modules, by the names of their files.
    texts: FxHashMap<String, Rc<str>>,
    depth: usize,
}

/// What an instance gives its module.
#[derive(Default)]
struct Arguments {
    prefix: String,
    constants: FxHashMap<String, Value>,
    events: FxHashMap<String, Bound>,
}

/// What is left of a component until all are known, since an expression may name a later one.
enum Rest<'x> {
    Edges(Graph<'x>),
    Conditions(usize, Element<'x>),
}

impl Reader<'_, '_> {
    fn module(
        &mut self,
        module: Element,
        mut arguments: Arguments,
        network: &mut Network,
        builder: &mut Builder,
    ) -> Reading {
        refuse_unread(module)?;
        module.allow_only(&[
            "ConstantAliasList",
            "EventDeclList",
            "EventAliasList",
            "ComponentList",
        ])?;
        let lists = |tag: &'static str| module.children().filter(move |child| child.tag() == tag);
        let scope = &mut Scope {
            prefix: arguments.prefix,
            constants: FxHashMap::default(),
            loops: Loops::new(),
            next: Vec::new(),
            network,
        };
        self.constants(module, arguments.constants, scope, builder)?;
        let mut events = Events::default();
        for declaration in module.items("EventDeclList") {
            let bound = arguments.events.remove(declaration.text_of("Name"));
            events.declare(declaration, bound, scope, builder)?;
        }
        for list in lists("EventAliasList") {
            scope.for_each(list, builder, &mut |scope, alias, builder| {
                events.alias(alias, scope, builder)
            })?;
        }
        let mut rests: Vec<(Loops, Rest)> = Vec::new();
        for list in lists("ComponentList") {
            scope.for_each(list, builder, &mut |scope, component, builder| {
                let rest = self.component(component, &events, scope, builder)?;
                rests.extend(rest.map(|rest| (scope.loops.clone(), rest)));
                Ok(())
            })?;
        }
        for (loops, rest) in rests {
            scope.loops = loops;
            match rest {
                Rest::Edges(graph) => graph.read_edges(&events, scope, builder)?,
                Rest::Conditions(index, variable) => conditions(index, variable, scope, builder)?,
            }
        }
        Ok(())
    }

    fn constants<'x>(
        &self,
        module: Element<'x>,
        mut given: FxHashMap<String, Value>,
        scope: &mut Scope<'x, '_>,
        builder: &mut Builder,
    ) -> Reading {
        let mut open = Vec::new();
        for alias in module.items("ConstantAliasList") {
            let name = alias.text_of("Name");
            let value = given.remove(name).or_else(|| {
                builder.constants.insert(name.to_owned());
                let defined = self
                    .setting
                    .defines
                    .iter()
                    .rfind(|(defined, _)| defined == name);
                defined.map(|(_, value)| Value::integer(*value))
            });
            let expression = alias.items("ConstantAliasExpression").next();
            open.extend(expression.filter(|_| value.is_none()).map(|it| (name, it)));
            scope.constants.insert(name, value);
        }
        // One may use a later one.
        loop {
            let before = open.len();
            builder.expand(before, &module.span())?;
            open.retain(|&(name, expression)| {
                let value = scope.value(expression).ok().filter(is_constant);
                scope.constants.insert(name, value);
                scope.constants[name].is_none()
            });
            if open.len() == before {
                return Ok(());
            }
        }
    }

    fn component<'x>(
        &mut self,
        element: Element<'x>,
        events: &Events,
        scope: &mut Scope<'x, '_>,
        builder: &mut Builder,
    ) -> Reading<Option<Rest<'x>>> {
        if !matches!(
            element.tag(),
            "SimpleComponent" | "VariableComponent" | "Instance"
        ) {
            return Err(element.unexpected());
        }
        let (name, span) = scope.declared_name(element)?;
        let name = scope.qualified(&name);
        match element.tag() {
            "Instance" => self.instance(element, name + ".", events, scope, builder)?,
            "VariableComponent" => {
                let range = element.items("VariableRange").next();
                let range = scope
                    .value(range.ok_or_else(|| element.error("this variable has no range"))?)?;
                let index = scope.network.add_variable(name, range, span)?;
                return Ok(Some(Rest::Conditions(index, element)));
            }
            _ if element.text_of("Kind") == "PROPERTY" => element.skip_property(&name, builder),
            _ => {
                return Ok(Some(Rest::Edges(Graph::read_nodes(
                    element,
                    (&name, span),
                    events,
                    scope,
                    builder,
                )?)));
            }
        }
        Ok(None)
    }

    /// All that comes of an instance is placed at its element, since a model points into one text.
    fn instance<'x>(
        &mut self,
        instance: Element<'x>,
        prefix: String,
        events: &Events,
        scope: &mut Scope<'x, '_>,
        builder: &mut Builder,
    ) -> Reading {
        let (name, span) = instance.required("ModuleName")?;
        let file = format!("{name}.wmod");
        let (shown, here) = (show_name(&file).replace('"', ""), |message: String| {
            Remark::new(span.clone(), message)
        });
        if self.depth >= IMPORT_DEPTH {
            return Err(here(format!(
                "instances are nested more than {IMPORT_DEPTH} deep"
            )));
        }
        let text = self.text_of(&file).map_err(|why| {
            here(format!(
                "cannot read {shown}, of which this is an instance: {why}"
            ))
        })?;
        builder.expand(1 + text.len() / BYTES_PER_ITEM, &span)?;
        let is_outermost = self.depth == 0;
        let inside = |error: Remark| {
            let line = 1 + text
                .bytes()
                .take(error.span.start)
                .filter(|&byte| byte == b'\n')
                .count();
            let message = match error.message.starts_with("in `") {
                true => error.message,
                false => format!("in {shown}, line {line}: {}", error.message),
            };
            Remark {
                span: span.clone(),
                message,
                ..error
            }
        };
        let document = xml::parse(&text, builder).map_err(inside)?;
        let module = Element(document.root_element());
        module.expect("Module").map_err(inside)?;
        let arguments = Arguments {
            prefix,
            ..arguments(instance, module, events, scope, builder)?
        };

        let network = &mut *scope.network;
        let (automata, variables) = (network.drafts.len(), network.variables.len());
        if is_outermost {
            builder.place_all_at(Some(span.clone()));
        }
        self.depth += 1;
        self.module(module, arguments, network, builder)
            .map_err(inside)?;
        self.depth -= 1;
        if is_outermost {
            builder.place_all_at(None);
            network.drafts[automata..]
                .iter_mut()
                .for_each(|draft| draft.place_at(&span));
            network.variable_spans[variables..].fill(span.clone());
        }
        Ok(())
    }

    fn text_of(&mut self, file: &str) -> Result<Rc<str>, String> {
        if !self.texts.contains_key(file) {
            let beside = self
                .setting
                .beside
                .as_mut()
                .ok_or("this model is not in a folder")?;
            self.texts.insert(file.to_owned(), beside(file)?.into());
        }
        Ok(Rc::clone(&self.texts[file]))
    }
}

fn arguments<'x>(
    instance: Element<'x>,
    module: Element,
    events: &Events,
    scope: &mut Scope<'x, '_>,
    builder: &mut Builder,
) -> Reading<Arguments> {
    let declared = module
        .items("ConstantAliasList")
        .chain(module.items("EventDeclList"));
    let mut parameters: Vec<Element> = declared
        .filter(|it| it.text_of("Scope").ends_with("PARAMETER"))
        .collect();
    let mut arguments = Arguments::default();
    for binding in instance
        .children()
        .filter(|it| !it.is_identifier() && !it.is_decoration())
    {
        binding.expect("ParameterBinding")?;
        let (name, span) = binding.required("Name")?;
        let Some(at) = parameters.iter().position(|it| it.text_of("Name") == name) else {
            let message = format!(
                "the module has no parameter {}, or it is bound twice",
                show_name(name)
            );
            return Err(Remark::new(span, message));
        };
        let parameter = parameters.remove(at);
        let passed = binding
            .children()
            .next()
            .ok_or_else(|| binding.error("this binds no value"))?;
        if parameter.tag() == "EventDecl" {
            let is_array = parameter.items("RangeList").next().is_some();
            arguments.events.insert(
                name.to_owned(),
                events.bound(passed, is_array, scope, builder)?,
            );
        } else {
            let value = Some(scope.value(passed)?).filter(is_constant);
            let value = value.ok_or_else(|| {
                passed.error("desc does not read a variable or an automaton as a parameter")
            })?;
            arguments.constants.insert(name.to_owned(), value);
        }
    }
    match parameters
        .iter()
        .find(|it| it.text_of("Scope") == "REQUIRED_PARAMETER")
    {
        Some(missing) => Err(instance.error(format!(
            "this instance must bind the parameter {}",
            show_name(missing.text_of("Name"))
        ))),
        None => Ok(arguments),
    }
}

fn is_constant(value: &Value) -> bool {
    use StateExpr::{All, None};
    matches!(
        value,
        Value::Number(Term::Number(_))
            | Value::Truth(All | None)
            | Value::Atom(_)
            | Value::Range(..)
            | Value::Set(_)
    )
}

/// A variable's initial and marked values.
fn conditions<'x>(
    index: usize,
    variable: Element<'x>,
    scope: &mut Scope<'x, '_>,
    builder: &mut Builder,
) -> Reading {
    let initial = variable.items("VariableInitial").next();
    let initial =
        initial.ok_or_else(|| variable.error("this variable has no initial condition"))?;
    let values =
        scope
            .network
            .solutions(index, &scope.truth(initial)?, &initial.span(), builder)?;
    if values.is_empty() {
        return Err(initial.error("no value of the variable meets this, so no run can start"));
    }
    scope.network.variables[index].initial = values;

    let mut markings = Vec::new();
    for marking in variable
        .children()
        .filter(|child| child.tag() == "VariableMarking")
    {
        let [proposition, condition] = marking.parts()[..] else {
            return Err(marking.error("expected a proposition and a condition here"));
        };
        match Label::is_accepting(&scope.name(proposition)?) {
            true => markings.push(scope.truth(condition)?),
            false => marking.skip_proposition(builder),
        }
    }
    if !markings.is_empty() {
        let values = scope.network.solutions(
            index,
            &junction(false, markings),
            &variable.span(),
            builder,
        )?;
        scope.network.variables[index].marked =
            (values != scope.network.domains[index]).then_some(values);
    }
    Ok(())
}

/// What would change the runs if it were dropped.
fn refuse_unread(module: Element) -> Reading {
    for element in module.descendants() {
        let kind = match element.tag() {
            "Variable" => "the variables of old modules, which stand inside an automaton",
            tag if tag.starts_with("Conditional") => "conditional blocks",
            _ => continue,
        };
        let message =
            format!("desc cannot read {kind}, and dropping them could change the verdict");
        let help = "export plain automata: open the module in Supremica's analyser, and save them as `.xml`";
        return Err(element.error(message).with_help(help));
    }
    Ok(())
}
