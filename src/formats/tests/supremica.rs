use super::{assert_refused, notes, read, summary};
use crate::formats::Format::{Wmod, Xml};

const LIFT: &str = include_str!("../../../tests/formats/files/lift.wmod");
const MODULE: &str = include_str!("../../../tests/formats/files/office.wmod");
const AUTOMATA: &str = include_str!("../../../tests/formats/files/office.xml");

/// The text with its first `old` replaced.
fn with(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "{old}");
    text.replacen(old, new, 1)
}

#[test]
fn arrays_aliases_and_groups_are_expanded() {
    let expected = "cabin: >low!, high, stuck, low -go[1]-> low, high -go[1]-> low, low -fault-> low, \
                    high -fault-> stuck, low -go[2]-> high\n\
                    gate[1]: >any!, any -door[open]-> any, any -door[shut]-> any\n\
                    go[1] go[2] door[open]~ door[shut]~ (fault~)";
    assert_eq!(summary(Wmod, LIFT), expected);
    let notes = notes(Wmod, LIFT).join("\n");
    for words in [
        "proposition is skipped",
        "all its states are marked",
        "`never` is a property",
    ] {
        assert!(notes.contains(words), "{notes}");
    }
}

#[test]
fn blocking_the_proposition_marks_no_state() {
    let nodes = r#"<NodeList><SimpleNode Initial="true" Name="any"/>"#;
    let blocked =
        format!(r#"<LabelBlock><SimpleIdentifier Name=":accepting"/></LabelBlock>{nodes}"#);
    assert!(summary(Wmod, &with(LIFT, nodes, &blocked)).contains("gate[1]: >any,"));
}

#[test]
fn a_group_inside_itself_ends() {
    let text = with(
        LIFT,
        r#"<NodeRef Name="low"/>"#,
        r#"<NodeRef Name="low"/><NodeRef Name="working"/>"#,
    );
    assert_eq!(summary(Wmod, &text), summary(Wmod, LIFT));
}

#[test]
fn what_would_change_the_runs_is_refused_by_name() {
    let component = |new: &str| {
        with(
            MODULE,
            "<ComponentList>",
            &format!("<ComponentList>$0{new}"),
        )
    };
    assert_refused(
        Wmod,
        &component("<ConditionalComponent/>"),
        "conditional blocks",
    );
    assert_refused(Wmod, &component("<Novelty/>"), "`Novelty`");

    let overlap = with(LIFT, "<Graph>", r#"<Graph Deterministic="false">"#);
    let overlap = with(
        &overlap,
        r#"Identifier Name="reset""#,
        r#"Identifier Name="$0reset""#,
    );
    assert_refused(Wmod, &overlap, "its own edge");
    assert_refused(
        Xml,
        &with(AUTOMATA, r#""door""#, r#""$0door" immediate="true""#),
        "`immediate`",
    );
}

#[test]
fn an_event_that_does_not_synchronise_is_refused_only_where_it_is_shared() {
    let alone = with(AUTOMATA, r#""door""#, r#""$0door" prioritized="false""#);
    assert_eq!(
        summary(Xml, &alone.replace("$0", "")),
        summary(Xml, AUTOMATA)
    );
    let other = r#"<Automaton name="b"><Events><Event id="0" label="door"/></Events></Automaton></Automata>"#;
    assert_refused(
        Xml,
        &with(&alone, "</Automata>", other),
        "not `prioritized`",
    );
}

#[test]
fn states_of_one_name_stay_apart() {
    let text = with(AUTOMATA, r#"name="store""#, r#"name="vault""#);
    assert!(summary(Xml, &text).starts_with("office: >hall!, vault, vault_2, back exit,"));
}

#[test]
fn entities_are_never_expanded() {
    let with_type = |subset: &str| {
        with(
            AUTOMATA,
            "<Automata",
            &format!("<!DOCTYPE Automata {subset}><Automata"),
        )
    };
    assert!(read(Xml, &with_type(r#"SYSTEM "automata.dtd""#)).is_ok());
    assert_refused(
        Xml,
        &with_type(r#"[$0<!ENTITY a "aaaa">]"#),
        "entity declarations",
    );
}

#[test]
fn faults_are_shown_where_they_are() {
    assert_refused(
        Xml,
        &with(AUTOMATA, r#"dest="3""#, r#"dest="$09""#),
        "no state",
    );
    assert_refused(
        Xml,
        &with(AUTOMATA, r#"State id="1""#, r#"State id="$00""#),
        "used twice",
    );
    assert_refused(
        Xml,
        &with(AUTOMATA, r#"observable="false""#, r#"observable="$0no""#),
        "`true` or `false`",
    );
    assert_refused(Xml, "<é>\n <é>$0</b></é>", "not well-formed");
    assert_refused(Xml, "<Automata>\n<Automaton>$0\n", "not well-formed");
    let crowded = format!("<Automata>$0<a{}/>", " b = ''".repeat(1001));
    assert_refused(Xml, &crowded, "more than 1000 attributes");
    assert_refused(Xml, "$0<html/>", "a web page");
    assert_refused(
        Wmod,
        &with(MODULE, r#"Target="store""#, r#"Target="$0stor""#),
        "no state `stor`",
    );
    assert_refused(
        Wmod,
        &with(
            MODULE,
            r#"Identifier Name="badge""#,
            r#"Identifier Name="$0badg""#,
        ),
        "not declared",
    );
    assert_refused(
        Wmod,
        &with(LIFT, r#"Target="high""#, r#"Target="$0working""#),
        "cannot end in a group",
    );
    let huge = with(LIFT, r#"Value="2""#, r#"Value="9000000000""#);
    assert_refused(
        Wmod,
        &with(&huge, "<RangeList>", "<RangeList>$0"),
        "too many items",
    );
}

#[test]
fn events_that_were_split_by_their_guards_get_a_warning_with_the_mask() {
    let one = with(AUTOMATA, r#""door""#, r#""tau.{x==3}""#);
    assert!(read(Xml, &one).unwrap().warnings.is_empty());
    let two = read(Xml, &with(&one, r#""badge""#, r#""tau.{x!=3}""#)).unwrap();
    let [warning] = &two.warnings[..] else {
        panic!("{:?}", two.warnings)
    };
    let help = warning.remark.help.as_ref().unwrap();
    assert!(
        help.ends_with(r#"`observable "tau.{x==3}" as tau, "tau.{x!=3}" as tau`"#),
        "{help}"
    );
    assert_eq!(warning.settled_by.len(), 2);
}
