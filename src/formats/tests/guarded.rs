//! Supremica's variables, guards, actions, loops and instances.

use crate::automata::{Budget, Names, View};
use crate::formats::{Foreign, Format, Remark, Setting, clause_text, open};
use crate::model::Model;

/// An expression from its prefix notation: `+ x 1`. `~` is the minus of one operand.
fn expression(text: &str) -> String {
    fn next<'t>(words: &mut impl Iterator<Item = &'t str>) -> String {
        let word = words.next().unwrap();
        let sign = word
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('~', "-");
        let mut of = |tag: &str, attribute: &str, count| {
            let operands: String = (0..count).map(|_| next(words)).collect();
            format!(r#"<{tag} {attribute}="{sign}">{operands}</{tag}>"#)
        };
        match word {
            "!" | "'" | "~" => of("UnaryExpression", "Operator", 1),
            r"\ite" => of("FunctionCallExpression", "FunctionName", 3),
            r"\min" | r"\abs" => of("FunctionCallExpression", "FunctionName", 2),
            "." => of("QualifiedIdentifier", "Dot", 2),
            _ if word.parse::<i64>().is_ok() => of("IntConstant", "Value", 0),
            _ if word.starts_with('[') => {
                let members: String = word[1..word.len() - 1].split(',').map(expression).collect();
                format!("<EnumSetExpression>{members}</EnumSetExpression>")
            }
            _ if word.ends_with("[]") => of("IndexedIdentifier", "Name", 1).replacen("[]", "", 1),
            _ if word.starts_with(|c: char| c.is_alphabetic() || c == ':') => {
                of("SimpleIdentifier", "Name", 0)
            }
            _ => of("BinaryExpression", "Operator", 2),
        }
    }
    next(&mut text.split(' '))
}

fn each(tag: &str, expressions: &str) -> String {
    let listed = expressions.split("; ").filter(|it| !it.is_empty());
    format!(
        "<{tag}>{}</{tag}>",
        listed.map(expression).collect::<String>()
    )
}

fn variable(name: &str, range: &str, initial: &str) -> String {
    let (range, initial) = (
        each("VariableRange", range),
        each("VariableInitial", initial),
    );
    format!(r#"<VariableComponent Name="{name}">{range}{initial}</VariableComponent>"#)
}

/// An automaton of the states `p` and `q`, whose edges are loops at `p`: event, guards, actions.
fn automaton(name: &str, edges: &[[&str; 3]]) -> String {
    let edges = edges.iter().map(|[event, guards, actions]| {
        let (label, guards, actions) = (each("LabelBlock", event), each("Guards", guards), each("Actions", actions));
        format!(r#"<Edge Source="p" Target="p">{label}<GuardActionBlock>{guards}{actions}</GuardActionBlock></Edge>"#)
    });
    let nodes =
        r#"<NodeList><SimpleNode Name="p" Initial="true"/><SimpleNode Name="q"/></NodeList>"#;
    let (name, edges) = (expression(name), edges.collect::<String>());
    format!(
        r#"<SimpleComponent Kind="PLANT">{name}<Graph>{nodes}<EdgeList>{edges}</EdgeList></Graph></SimpleComponent>"#
    )
}

fn module(constants: &[[&str; 3]], components: &str) -> String {
    let constants = constants.iter().map(|[scope, name, value]| {
        let value = each("ConstantAliasExpression", value);
        format!(r#"<ConstantAlias Scope="{scope}" Name="{name}">{value}</ConstantAlias>"#)
    });
    format!(
        r#"<Module><ConstantAliasList>{}</ConstantAliasList>
        <EventDeclList><EventDecl Kind="CONTROLLABLE" Name="a"/>
        <EventDecl Kind="CONTROLLABLE" Name="b" Scope="OPTIONAL_PARAMETER"/></EventDeclList>
        <ComponentList>{components}</ComponentList></Module>"#,
        constants.collect::<String>()
    )
}

fn opened(text: &str, defines: &[(String, i64)], other: &str) -> Result<Foreign, Vec<Remark>> {
    let mut beside = |name: &str| match name {
        "other.wmod" => Ok(other.to_owned()),
        _ => Err("there is no such file".to_owned()),
    };
    let setting = &mut Setting {
        defines,
        beside: Some(&mut beside),
        ..Setting::default()
    };
    open(Format::Wmod, text, setting, &Budget::default()).unwrap()
}

fn model_of(file: Foreign) -> Model {
    let events: Names = file.events.iter().map(|event| &event.name).collect();
    Model {
        view: View {
            shown: vec![None; events.len()],
            ..View::default()
        },
        events,
        automata: file.automata.into_iter().map(|it| it.automaton).collect(),
        variables: file.variables.into_iter().map(|it| it.variable).collect(),
        ..Model::default()
    }
}

/// One edge among `x` in 0..3, `y` in 0..1, `c` in [red, green], `d` in [green, blue] and `e` in
/// [red, blue]. Gives each of its transitions' clauses, or the error.
fn edge(guards: &str, actions: &str) -> String {
    let variables = [
        ("x", ".. 0 3"),
        ("y", ".. 0 1"),
        ("c", "[red,green]"),
        ("d", "[green,blue]"),
        ("e", "[red,blue]"),
    ];
    let variables: String = variables
        .iter()
        .map(|(name, range)| variable(name, range, "1"))
        .collect();
    let text = module(
        &[["LOCAL", "N", "2"]],
        &(automaton("A", &[["a", guards, actions]]) + &variables),
    );
    let model = match opened(&text, &[], "") {
        Ok(file) => model_of(file),
        Err(errors) => return errors[0].message.clone(),
    };
    let automaton = &model.automata[0];
    assert_eq!(automaton.alphabet.len(), 1);
    let clauses = (0..automaton.transitions.len()).map(|index| automaton.clause(index));
    let texts = clauses.map(|clause| clause.map_or("always".into(), |it| clause_text(&model, it)));
    texts.collect::<Vec<_>>().join("; ")
}

#[test]
fn guards_and_actions_become_clauses() {
    for (guards, actions, expected) in [
        ("1", "", "always"),
        ("0", "+= x 1", ""),
        (
            "& < x N y; true",
            "+= x 1; -= y * 2 y",
            "if x < 2 and y != 0 do x := x + 1, y := y - 2 * y",
        ),
        ("| ! == A q != c red", "", "if not A.q or c != 0"),
        ("== c d", "= d c", "if c == d do d := c"),
        ("", "= y ! y", "do y := 1 - y"),
        (
            "",
            "= e d",
            "if d >= 0 and d <= 0 or d >= 2 and d <= 2 do e := d",
        ),
        ("", "= e green", ""),
        ("== ' x - x 1", "", "do x := x - 1"),
        ("> ' x x; >= N ' x", "", "do x := max(x + 1, 0)..2"),
        ("| == ' y 1 == x 0", "", "if x == 0 do y := 0; do y := 1"),
        ("!= ' e c", "", "if 0 != c do e := 0; if 2 != c do e := 2"),
        ("", r"= x \min % x N ~ N", "do x := min(x % 2, -2)"),
    ] {
        assert_eq!(edge(guards, actions), expected, "{guards} / {actions}");
    }
}

#[test]
fn a_truth_value_is_a_number() {
    for comparison in ["==", "!=", "<", "<=", ">", ">="] {
        let truth = format!("| & {comparison} x 1 y ! {comparison} 2 x");
        let guard = format!(r"== \ite {truth} 5 x + x * {truth} - 5 x");
        let edges = [
            ["a", &*truth, ""],
            ["b", &format!("== 1 {truth}; {guard}"), ""],
        ];
        let variables = variable("x", ".. -1 3", "1") + &variable("y", ".. 0 1", "1");
        let model = model_of(
            opened(
                &module(&[], &(variables + &automaton("A", &edges))),
                &[],
                "",
            )
            .unwrap(),
        );
        let (mut product, budget) = (model.product(), Budget::default());
        let states = product.initial(&mut budget.meter()).unwrap();
        let counts = states
            .iter()
            .map(|&state| product.moves(state, &mut budget.meter()).unwrap().len());
        let counts: std::collections::BTreeSet<usize> = counts.collect();
        assert_eq!(Vec::from_iter(counts), [0, 2], "{comparison}");
    }
}

#[test]
fn what_is_not_understood_is_refused_by_name() {
    for (guards, actions, words) in [
        ("== z 1", "", "`z` is no variable"),
        ("== z red", "", "`z` is no variable"),
        ("== c 0", "", "ranges over names"),
        ("< c d", "", "only by `==`"),
        ("== A r", "", "no state `r`"),
        ("", "*= x 2", "`=`, `+=` and `-=`"),
        ("", "= N 2", "expected a variable"),
        ("", "= x / 4 y", "constant divisor"),
        ("", "= x % - x 1 2", "may be negative"),
        ("", "= x * x 9223372036854775807", "overflow"),
        ("", "= y == A p", "state of an automaton"),
        (r"\abs x x", "", "abs"),
        ("' + x 1", "", "expected a variable"),
    ] {
        let message = edge(guards, actions);
        assert!(message.contains(words), "{guards} / {actions}: {message}");
    }
}

#[test]
fn every_value_that_meets_a_condition_is_initial_or_marked() {
    let read = |range: &str, initial: &str| {
        let marking = each("VariableMarking", ":accepting; > x 4") + "</VariableComponent>";
        let x = variable("x", range, initial).replace("</VariableComponent>", &marking);
        let file = opened(&module(&[], &(x + &automaton("A", &[]))), &[], "");
        file.map(|mut file| file.variables.remove(0).variable)
            .map_err(|errors| errors[0].message.clone())
    };
    let wide = read(".. 0 2000000000", "| < x 2 & >= x 7 != 9 x").unwrap();
    assert_eq!(wide.initial, [0..=1, 7..=8, 10..=2_000_000_000]);
    assert_eq!(wide.marked.unwrap(), [5..=2_000_000_000]);
    assert_eq!(
        read(".. 0 5", "== % x 2 1").unwrap().initial,
        [1..=1, 3..=3, 5..=5]
    );
    assert!(
        read(".. 0 5", "== x 6")
            .unwrap_err()
            .contains("no run can start")
    );
    assert!(
        read(".. 0 5", "== A p")
            .unwrap_err()
            .contains("another component")
    );
    assert!(read(".. 0 3000000000", "1").unwrap_err().contains("2^31"));
    assert!(
        read(".. 0 2000000000", "% x 2")
            .unwrap_err()
            .contains("too many")
    );
}

#[test]
fn a_variable_that_only_some_edges_assign_is_noted() {
    let notes = |second: &str| {
        let edges = [["a", "", "= x 0"], ["a", "x", second]];
        let text = module(
            &[],
            &(variable("x", ".. 0 1", "1") + &automaton("A", &edges)),
        );
        let notes = opened(&text, &[], "").unwrap().notes;
        notes
            .iter()
            .filter(|note| note.message.contains("keeps its value"))
            .count()
    };
    assert_eq!((notes(""), notes("= x 1")), (1, 0));
}

fn fleet(bindings: &str) -> String {
    let instance = format!(
        r#"<Instance ModuleName="other">{}{bindings}</Instance>"#,
        expression("R[] i")
    );
    let watcher = automaton("W[] i", &[[". R[] i a", "== . R[] i x 0", ""]]);
    let (range, filter) = (expression(".. 1 LAST"), expression("!= i 2"));
    let repeated = format!(
        r#"<ForeachComponent Name="i">{range}{filter}<ComponentList>{watcher}{instance}</ComponentList></ForeachComponent>"#
    );
    module(
        &[["LOCAL", "LAST", "+ N 1"], ["LOCAL", "N", "2"]],
        &repeated,
    )
}

fn binding(name: &str, value: &str) -> String {
    format!(
        r#"<ParameterBinding Name="{name}">{}</ParameterBinding>"#,
        expression(value)
    )
}

fn robot() -> String {
    let parts = variable("x", ".. 0 TOP", "== x TOP")
        + &automaton("M", &[["a", "", "-= x 1"], ["b", "", ""]]);
    module(&[["REQUIRED_PARAMETER", "TOP", "9"]], &parts)
}

#[test]
fn loops_and_instances_qualify_names_and_bind_parameters() {
    let text = fleet(&(binding("TOP", "i") + &binding("b", "a")));
    let file = opened(&text, &[], &robot()).unwrap();
    assert_eq!(file.constants, ["LAST", "N"]);
    let inner = &file.automata[1];
    for span in [
        &inner.span,
        &inner.transition_spans[0].event,
        &file.variables[0].span,
        &file.events[2].span,
    ] {
        assert_eq!(&text[span.clone()], "other");
    }
    let model = model_of(file);
    assert_eq!(
        Vec::from_iter(model.events.iter()),
        ["a", "b", "R[1].a", "R[3].a"]
    );
    let names = Vec::from_iter(model.automata.iter().map(|it| &*it.name));
    assert_eq!(names, ["W[1]", "R[1].M", "W[3]", "R[3].M"]);
    let ranges = Vec::from_iter(model.variables.iter().map(|it| (&*it.name, it.high)));
    assert_eq!(ranges, [("R[1].x", 1), ("R[3].x", 3)]);
    assert_eq!(
        model.automata[3]
            .alphabet
            .iter()
            .map(|it| it.0)
            .collect::<Vec<_>>(),
        [0, 3]
    );
    assert_eq!(
        clause_text(&model, model.automata[2].clause(0).unwrap()),
        r#"if "R[3].x" == 0"#
    );

    let larger = opened(&text, &[("N".into(), 5)], &robot()).unwrap();
    assert_eq!(larger.variables.len(), 5);
}

#[test]
fn a_fault_of_an_instance_names_its_file_and_line() {
    let error = |text: &str, other: &str| opened(text, &[], other).unwrap_err().remove(0).message;
    let bound = fleet(&binding("TOP", "1"));
    assert!(error(&fleet(""), &robot()).contains("must bind the parameter `TOP`"));
    assert!(error(&fleet(&binding("a", "a")), &robot()).contains("no parameter `a`"));
    assert!(error(&bound.replace("other", "lost"), "").contains("cannot read `lost.wmod`"));
    let broken = robot().replace("-=", "*=");
    assert!(error(&bound, &broken).starts_with("in `other.wmod`, line 4: desc reads the actions"));
    let endless = module(&[], r#"<Instance Name="I" ModuleName="other"/>"#);
    assert!(error(&endless, &endless).contains("nested more than"));
    let huge = opened(&bound, &[("N".into(), 1 << 40)], &robot());
    assert!(huge.unwrap_err()[0].message.contains("too many"));
}
