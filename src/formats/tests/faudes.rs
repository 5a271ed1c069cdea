use super::{assert_refused, notes, summary};
use crate::formats::Format::{Gen, Xml};

fn generator(sections: &str) -> String {
    format!("<Generator>{sections}</Generator>")
}

#[test]
fn flags_are_letters_bits_or_elements() {
    let text = generator(
        r#"<A> a b +C+ c +Co+ d +YP+ e 0x1 f 0x2 7 +o+ "+C+" 'x y'
           g <Observable value="false"/> <Event name="h"> <Flags value="0x3"/> </Event> </A> <T/>"#,
    );
    assert!(summary(Gen, &text).ends_with("a~ b (c) d~ (e) f~ (7~) +C+~ x y~ (g~) h"));
    assert_eq!(
        notes(Gen, &text),
        ["`e` is unobservable, since its flags lack 0x2"]
    );
}

#[test]
fn a_bare_number_is_an_index_and_a_quoted_one_is_a_name() {
    let text = generator(
        r#"<S> "2" <Consecutive> 2 3 </Consecutive> p 0x1 </S>
           <T> "2" a 2  1 b 4 +x+ p a 3 </T> <I> 1 </I> <M> <Consecutive> 3 4 </Consecutive> </M>"#,
    );
    assert_eq!(
        summary(Gen, &text),
        ": >2, 2_2, 3!, p!, 2 -a-> 2_2, 2 -b-> p, p -a-> 3\na~ b~"
    );
}

#[test]
fn a_suffix_gives_the_index() {
    let text = generator(r#"<S> p#7 "q#3" r&u23;1#1 </S> <T> 7 a q  3 a 1 </T> <I> p </I>"#);
    assert_eq!(
        summary(Gen, &text),
        ": >p, q, r#1, p -a-> q, q -a-> r#1\na~"
    );
}

#[test]
fn entities_are_replaced_and_comments_skipped() {
    let text = "% <a>\r<Generator> \"a&lt;b\" <!-- \" --> <T> p%1 x&amp;&y;&amp;lt; \"%\" % q \"\n</T></Generator>";
    assert_eq!(
        summary(Gen, text),
        "a<b: p%1, %, p%1 -x&&y;&lt;-> %\nx&&y;&lt;~"
    );
}

#[test]
fn a_state_that_only_a_transition_names_is_added_with_a_note() {
    let text = generator("<S> p </S> <T> p a q </T> <I> 2 </I>");
    assert_eq!(summary(Gen, &text), ": p, >q, p -a-> q\na~");
    assert_eq!(
        notes(Gen, &text),
        ["`q` is not among the listed states; it is added"]
    );
}

#[test]
fn a_vector_holds_several_generators_old_and_new() {
    let text = include_str!("../../../tests/formats/files/cell.gen");
    let expected = "press: >idle!, busy, 9, idle -start-> busy, busy -jam-> 9, busy -done-> idle\n\
                    G2: >1, 2, 1 -done-> 2, 2 -take-> 1, 1 -jam-> 1\n\
                    start (jam~) done~ take~";
    assert_eq!(summary(Gen, text), expected);
    let skipped = [
        "the section `Colors` is skipped",
        "the section `RabinAcceptance` is skipped",
    ];
    assert_eq!(notes(Gen, text), skipped);
}

#[test]
fn the_xml_form_is_read_under_either_extension() {
    let text = include_str!("../../../tests/formats/files/office-xml.gen");
    assert_eq!(summary(Xml, text), summary(Gen, text));
}

#[test]
fn what_constrains_runs_is_refused_by_name() {
    let refused = |sections, words| assert_refused(Gen, &generator(sections), words);
    refused(
        "<S> p $0<Invariant> c LT 5 </Invariant> </S> <T/>",
        "clock invariants",
    );
    refused(
        "<T> p a p <Timing> $0<Guard> c GT 5 </Guard> </Timing> </T>",
        "clock guards",
    );
    refused(
        r#"<A> a $0<Priority value="2"/> </A> <T/>"#,
        "event priorities",
    );
    let harmless = generator("<T> p a p <Timing> <Guard/> <Resets> c </Resets> </Timing> </T>");
    assert_eq!(notes(Gen, &harmless), ["the section `Timing` is skipped"]);
}

#[test]
fn faults_are_shown_where_they_are() {
    let refused = |sections, words| assert_refused(Gen, &generator(sections), words);
    refused("<A> a </A> <T> p $0b p </T>", "not in the alphabet");
    refused("<T> p a p $0q a </T>", "a source, an event and a target");
    refused("<T> p a p </T> <I> $0q </I>", "not a state");
    refused("<T> 5 a $0q </T>", "not a state");
    refused("<S> p $0p </S> <T/>", "listed twice");
    refused("<S> p $01 </S> <T/>", "same index");
    refused(
        "<S> $0<Consecutive> 1 4000000000 </Consecutive> </S> <T/>",
        "too many items",
    );
    refused("<S> $0\"p\n q\" </S> <T/>", "not closed");
    refused("<A> a $0+o b +C+ </A> <T/>", "flags end with");
    refused("<A> a $0“b” </A> <T/>", "typographic");
    refused("<T> p a p $0</I>", "the end of `T`");
    refused("<T/> $0p a p", "expected a section");
    assert_refused(
        Gen,
        "$0<Generator> <Transrel> p a p </Transrel> </Generator>",
        "no `<TransRel>`",
    );
    assert_refused(Gen, "<Generator> $0<T> p a p", "the file ends");
    assert_refused(Gen, "$0% nothing", "no automaton");
    assert_refused(
        Gen,
        "<GeneratorVector> $0\"a.gen\" </GeneratorVector>",
        "other files",
    );
    assert_refused(Gen, &("<a>".repeat(100) + "$0<a>"), "nested");
    let both = generator("<A> a +o+ </A> <T/>") + &generator("<A> $0a +C+ </A> <T/>");
    assert_refused(Gen, &both, "observable here, but unobservable");
}

#[test]
fn only_the_first_token_of_flags_counts() {
    for flags in ["+C+ +o+", "0x3 +o+", "+C+ 0x1"] {
        let text = generator(&format!("<A> a {flags} </A> <T/>"));
        assert_eq!(summary(Gen, &text), ": blocks a\na");
        assert!(notes(Gen, &text)[0].contains("has flags already"));
    }
}

#[test]
fn a_section_beside_the_generator_is_skipped_unless_it_belongs_inside() {
    let plain = generator("<T> p a p </T>");
    for text in [
        format!("{plain}<Notes> x </Notes>"),
        format!("<Notes> x </Notes>{plain}"),
    ] {
        assert_eq!(summary(Gen, &text), summary(Gen, &plain));
        assert_eq!(notes(Gen, &text), ["the section `Notes` is skipped"]);
    }
    assert_refused(
        Gen,
        &format!("{plain}$0<I> p </I>"),
        "outside the generator",
    );
    assert_refused(
        Gen,
        &format!("{plain}$0<Observable/>"),
        "outside the generator",
    );
    assert_refused(Gen, "$0<Notes> x </Notes>", "expected `<Generator>`");
}
