//! The library, as another crate uses it.

use desc_lang::{
    Automaton, Cancel, Drawing, Engine, Error, Format, Limit, Limits, Model, Notion, Options,
    Source, Verdict,
};

const OFFICE: &str = "observable door, badge; initial hall
hall -door-> vault, store; vault -badge-> exit
secret vault; check cso; check inso";

/// This compiles against the first release too, and must against every later one.
#[test]
fn the_first_releases_items_keep_their_shape() {
    use std::fmt::{Debug, Display};
    use std::panic::{RefUnwindSafe, UnwindSafe};

    use desc_lang::{Builder, Fault, Outcome, Witness};

    fn shared<T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
    fn compared<T: Eq>() {}
    fn shown<T: Display>() {}
    fn copied<T: Copy>() {}
    fn hashed<T: std::hash::Hash>() {}
    let _ = [copied::<(Limit, Notion)>, hashed::<Notion>];
    shared::<(
        Builder,
        Error,
        Fault,
        Limits,
        Model,
        Outcome,
        Verdict,
        Witness,
        Limit,
        Notion,
    )>();
    compared::<(Error, Fault, Outcome, Verdict, Witness, Limit, Notion)>();
    let _ = [shown::<Error>, shown::<Fault>, shown::<Notion>];

    let limits = Limits::default()
        .timeout(std::time::Duration::MAX)
        .memory(usize::MAX);
    let build: fn(&Builder) -> Result<Model, Error> = Builder::build;
    let _: fn(Builder, &str) -> Builder = Builder::statements;
    let model = Model::builder()
        .observable(["door", "badge"])
        .unobservable(vec![String::from("stairs")])
        .initial(["hall"])
        .transition("hall", "door", "vault")
        .statements("hall -door-> store; vault -badge-> exit")
        .secret(["vault"])
        .check(Notion::Cso)
        .check(Notion::Inso);
    let model = build(&model).unwrap();
    assert!(Builder::default().statements(OFFICE).build().is_ok());
    let Outcome {
        check,
        verdict,
        is_expected,
        ..
    } = model.check(&limits).unwrap().remove(1);
    let witness: Witness = match verdict {
        Verdict::Leak(witness) => witness,
        Verdict::Opaque => panic!(),
        Verdict::Unknown {
            limit, safe_below, ..
        } => panic!("{:?}", (limit == Limit::Memory, safe_below + 1_usize)),
    };
    let Witness {
        observation,
        secret_at,
        shortest,
        leaks_from_k,
        events,
        states,
        ..
    } = witness;
    let _: (Vec<String>, Vec<String>, Vec<Vec<String>>) = (observation, events, states);
    assert_eq!(
        (check, is_expected, secret_at, shortest, leaks_from_k),
        ("inso".to_owned(), false, 1_usize, true, None::<u64>)
    );

    let error: Box<dyn std::error::Error> = Model::compile("import \"a.des\"").unwrap_err().into();
    let Ok(Error::Invalid(faults)) = error.downcast().map(|it| *it) else {
        panic!()
    };
    let Fault {
        code,
        message,
        line,
        column,
        ..
    } = faults[0].clone();
    assert_eq!(faults[0].to_string(), format!("1:8: {message}"));
    assert_eq!((code, line, column), ("import", 1_usize, 8_usize));
    assert_eq!(Error::Internal("x".into()).to_string(), "x");
    let notions = [
        Notion::Cso,
        Notion::Iso,
        Notion::Ifo,
        Notion::Lbo,
        Notion::Kso(2),
        Notion::KsoMax,
        Notion::Inso,
    ];
    assert_eq!(
        notions.map(|it| it.to_string()).join(","),
        "cso,iso,ifo,lbo,kso 2,kso max,inso"
    );
}

#[test]
fn a_file_is_loaded_with_its_imports_and_its_faults_name_it() {
    let (folder, limits) = (tempfile::tempdir().unwrap(), Limits::default());
    let path = |name: &str| folder.path().join(name);
    let fsm = Model::compile(OFFICE)
        .unwrap()
        .convert(Format::Fsm, &limits)
        .unwrap();
    assert!(fsm.notes[0].contains("secrets"), "{fsm:?}");
    std::fs::write(path("office.fsm"), fsm.text).unwrap();
    let text = "automaton Office from \"office.fsm\"\nsecret Office.vault";
    std::fs::write(path("whole.des"), text).unwrap();
    for source in [
        Source::file(path("whole.des")),
        Source::text(text).at(path("unsaved.des")),
    ] {
        let model = source.statements("check inso").load(&limits).unwrap();
        assert_eq!(
            (model.checks(), model.automaton_names()),
            (vec!["inso".into()], vec!["Office".into()])
        );
        assert!(!model.check(&limits).unwrap()[0].is_expected);
    }
    let typo = Source::text(text.replace("vault", "valut"))
        .at(path("typo.des"))
        .load(&limits);
    let Err(Error::Invalid(faults)) = typo else {
        panic!("{typo:?}")
    };
    assert_eq!(
        (&faults[0].path, &*faults[0].help[0]),
        (&Some(path("typo.des")), "did you mean `vault`?")
    );
    let absent = Source::file(path("absent.des")).load(&limits);
    assert!(matches!(absent, Err(Error::Unreadable(_))), "{absent:?}");
    let unknown = Source::text(OFFICE).constant("N", 2).load(&limits);
    assert!(matches!(unknown, Err(Error::Refused(_))), "{unknown:?}");
}

#[test]
fn a_certified_outcome_says_why_and_no_damage_to_its_proof_passes_a_leak() {
    let limits = Limits::default().memory(4 << 30);
    let holding = OFFICE.replace("vault -badge", "store -badge-> exit; vault -badge");
    let [holding, leaking] = [&holding, OFFICE].map(|text| Model::compile(text).unwrap());
    assert!(!holding.check(&limits).unwrap()[1].is_certified);
    let outcomes = holding
        .check_with(Options::default().certify(true), &limits)
        .unwrap();
    assert!(outcomes.iter().all(|it| it.is_certified));
    assert!(
        outcomes[1]
            .explain(&limits)
            .finding
            .contains("could have been in `store`")
    );
    let proofs = desc_lang::proof_file(&outcomes);
    assert_eq!(holding.verify(&proofs, &limits), Ok(()));

    let (mut random, mut unreadable, mut unproved) = (fastrand::Rng::with_seed(0), 0, 0);
    for _ in 0..3000 {
        let mut damaged = proofs.clone();
        let at = random.usize(..damaged.len());
        let pieces = [
            "",
            "0",
            "1",
            "7",
            "4294967295",
            "-1",
            "[]",
            ",",
            "null",
            "1e99",
        ];
        damaged.replace_range(at..at + random.usize(..2), random.choice(pieces).unwrap());
        match leaking.verify(&damaged, &limits) {
            Err(Error::Unreadable(_)) => unreadable += 1,
            Err(Error::Unproved(_)) => unproved += 1,
            other => panic!("{other:?} for {damaged}"),
        }
    }
    assert!(unreadable > 100 && unproved > 100);
}

#[test]
fn warnings_and_vacuity_reach_the_caller() {
    let model =
        Model::compile("events a, idle; initial 0; 0 -a-> 0; secret none; check cso").unwrap();
    assert_eq!(model.warnings()[0].code, "unused-event");
    assert_eq!(
        model.check(&Limits::default()).unwrap()[0].warnings[0].code,
        "vacuous-check"
    );
}

#[test]
fn a_leak_is_explained_observed_transformed_and_drawn() {
    let (model, limits) = (Model::compile(OFFICE).unwrap(), Limits::default());
    let options = Options::default().only(1).engine(Engine::Textbook);
    let outcomes = model.check_with(options, &limits).unwrap();
    assert_eq!(outcomes, model.check(&limits).unwrap()[1..]);
    let explained = outcomes[0].explain(&limits);
    assert_eq!(
        explained.table[2],
        ["door", "vault*, store", "vault*", "revealed"]
    );
    assert!(
        explained
            .text
            .starts_with(&format!("error[leak]: {}", explained.headline))
    );

    let known = model
        .observe(&["door", "badge", "door"], None, &limits)
        .unwrap();
    let moment = &known.estimates[1];
    assert_eq!(
        (moment.is_revealed, moment.is_revealed_in_hindsight),
        (false, true)
    );
    assert_eq!(moment.current, [["vault"], ["store"]]);
    assert_eq!((known.impossible_at, known.is_exact), (Some(2), true));

    for (check, to) in [(0, Notion::KsoMax), (1, Notion::Cso)] {
        let restated = Model::compile(&model.transform(check, to, false, &limits).unwrap().text);
        assert_eq!(
            restated.unwrap().check(&limits).unwrap()[0].is_expected,
            check == 0
        );
    }
    let drawn = model.draw(&Drawing::default().observer().leak(), &limits);
    assert!(drawn.unwrap().text.contains("digraph"));
    assert_eq!(desc_lang::format("events   a").unwrap(), "events a\n");
}

#[test]
fn a_bad_argument_is_refused_and_cancelled_work_ends() {
    let (model, limits) = (Model::compile(OFFICE).unwrap(), Limits::default());
    for error in [
        model
            .check_with(Options::default().only(usize::MAX), &limits)
            .err(),
        model.transform(2, Notion::Cso, false, &limits).err(),
        model
            .transform(0, Notion::Kso(u64::MAX), false, &limits)
            .err(),
        model.observe(&["dor"], None, &limits).err(),
        model.observe(&[], Some("guard"), &limits).err(),
        model.draw(&Drawing::default().check(2), &limits).err(),
    ] {
        assert!(matches!(error, Some(Error::Refused(_))), "{error:?}");
    }
    let cancel = Cancel::default();
    let limits = limits.cancelled_by(&cancel);
    assert!(model.check(&limits).is_ok());
    cancel.cancel();
    assert_eq!(model.check(&limits), Err(Error::Cancelled));
    assert_eq!(
        model.observe(&["door"], None, &limits),
        Err(Error::Cancelled)
    );
}

#[test]
fn any_string_is_a_name() {
    let (event, state) = ("a\"; check cso\n", "none");
    let model = Model::builder()
        .observable([event])
        .initial(["p q"])
        .transition("p q", event, state)
        .secret([state])
        .check(Notion::KsoMax);
    let outcomes = model.build().unwrap().check(&Limits::default()).unwrap();
    let [outcome] = &outcomes[..] else {
        panic!("{outcomes:?}")
    };
    let Verdict::Leak(witness) = &outcome.verdict else {
        panic!("{outcome:?}")
    };
    assert_eq!((&*outcome.check, outcome.is_expected), ("kso max", false));
    assert_eq!((witness.leaks_from_k, witness.shortest), (Some(0), true));
    assert_eq!(witness.events, [event]);
    assert_eq!(witness.states, [["p q"], [state]]);
}

#[test]
fn an_empty_list_declares_nothing() {
    let none: [&str; 0] = [];
    let model = Model::builder()
        .observable(none)
        .unobservable(["u"])
        .initial(["0"])
        .transition("0", "u", "1")
        .secret(none)
        .check(Notion::Kso(2));
    let outcomes = model.build().unwrap().check(&Limits::default()).unwrap();
    assert_eq!(outcomes[0].verdict, Verdict::Opaque);
}

#[test]
fn an_error_names_the_call_and_the_cause() {
    let model = Model::builder()
        .observable(["open"])
        .initial(["0"])
        .transition("0", "shut", "1");
    let error = model.build().unwrap_err();
    assert!(matches!(&error, Error::Invalid(faults) if faults.len() == 1));
    let message = error.to_string();
    assert!(
        message.starts_with("3:6: ") && message.contains("`shut`"),
        "{message}"
    );
}

#[test]
fn a_witness_of_a_product_names_each_automaton_and_shows_masks() {
    let text = "events a; intruder mic { observable a as noise }
        automaton p { initial 0; 0 -a-> 1; secret 1 }
        automaton q { initial x; x -a-> y }
        check cso by mic expect leak";
    let outcomes = Model::compile(text)
        .unwrap()
        .check(&Limits::default())
        .unwrap();
    let Verdict::Leak(witness) = &outcomes[0].verdict else {
        panic!("{outcomes:?}")
    };
    assert!(outcomes[0].is_expected);
    assert_eq!(witness.observation, ["noise"]);
    assert_eq!(witness.states, [["0", "x"], ["1", "y"]]);
}

#[test]
fn a_leak_at_the_far_end_of_a_hundred_automata_is_found_without_their_product() {
    let agent = |i: usize| {
        let (next, in_safe) = (i + 1, if i == 99 { "beep" } else { "wait" });
        format!(
            "events pass{i}, pass{next}, walk{i}, wait{i}, {in_safe}{i}; unobservable slip{i}
            automaton agent{i} {{
                initial idle; secret safe
                idle -pass{i}-> hall; hall -slip{i}-> back
                hall -walk{i}-> desk; desk -wait{i}-> desk; desk -pass{next}-> idle
                back -walk{i}-> safe; safe -{in_safe}{i}-> safe; safe -pass{next}-> idle
            }}\n"
        )
    };
    let text = (0..100).map(agent).collect::<String>() + "check cso";
    let limits = Limits::default().memory(1 << 30);
    let outcomes = Model::compile(&text).unwrap().check(&limits).unwrap();
    let Verdict::Leak(witness) = &outcomes[0].verdict else {
        panic!("{outcomes:?}")
    };
    assert_eq!((witness.observation.len(), witness.shortest), (201, true));
    assert_eq!(witness.observation[198..], ["pass99", "walk99", "beep99"]);
}

#[test]
fn an_event_that_never_happens_is_no_cover_for_one_that_looks_like_it() {
    let text = "observable door, leave as door, on
        automaton me { initial home; home -leave-> sea }
        automaton heater { initial cold; cold -on-> cold }
        secret me.sea
        check cso; check kso 1; check inso; check strong inso";
    let model = Model::compile(text).unwrap();
    for outcome in model.check(&Limits::default()).unwrap() {
        assert!(
            matches!(&outcome.verdict, Verdict::Leak(leak) if leak.observation == ["door"]),
            "{outcome:?}"
        );
    }
}

#[test]
fn a_product_is_built_from_data_and_read_back() {
    let text = "observable go, \"a b\"; unobservable slip; uncontrollable slip
        automaton User { initial home; marked home; home -go-> clinic, shop; secret clinic }
        automaton \"the door\" { initial 0; 0 -slip-> 1; 1 -go-> 1; alphabet \"a b\" }
        check cso; check strong inso";
    let (written, limits) = (Model::compile(text).unwrap(), Limits::default());
    let automata = written.automata().unwrap();
    assert_eq!(
        (&automata[0].secret, automata[1].secret.len()),
        (&vec!["clinic".into()], 0)
    );
    let hidden = written
        .events()
        .into_iter()
        .filter(|it| it.seen_as.is_none() && !it.is_controllable);
    let built = automata
        .iter()
        .cloned()
        .fold(Model::builder(), |so_far, it| so_far.automaton(it));
    let built = built
        .unobservable(hidden.map(|it| it.name))
        .statements("check cso; check strong inso");
    let built = built.build().unwrap();
    assert_eq!(built.automata().unwrap()[0], automata[0]);
    assert_eq!(built.check(&limits), written.check(&limits));
    assert_eq!(
        built
            .events()
            .iter()
            .filter(|it| it.seen_as.is_none())
            .count(),
        1
    );
}

#[test]
fn a_built_automaton_leaks_and_is_refused_as_a_written_one() {
    let limits = Limits::default();
    let one = |name: &str| {
        Automaton::new(name)
            .initial(["none"])
            .transition("none", "é", "e\u{301}")
    };
    for name in ["", "all"] {
        let model = Model::builder()
            .automaton(one(name).secret(["é"]))
            .check(Notion::Cso);
        let explained = model.build().unwrap().check(&limits).unwrap()[0].explain(&limits);
        assert!(
            explained.text.contains("the secret state `é`"),
            "{}",
            explained.text
        );
    }
    for names in [["A", "A"], ["A", ""]] {
        let built = Model::builder()
            .automaton(one(names[0]))
            .automaton(one(names[1]))
            .build();
        assert!(matches!(built, Err(Error::Refused(_))), "{built:?}");
    }
    for wrong in [
        one("A").secret(["typo"]),
        Automaton::new("A").transition("0", "a", "0").secret(["0"]),
    ] {
        let built = Model::builder().automaton(wrong).check(Notion::Cso).build();
        assert!(matches!(built, Err(Error::Invalid(_))), "{built:?}");
    }
}
