use crate::automata::Budget;
use crate::formats::{Format, Setting, decode, open, unlike_des};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn a_file_is_written_back_as_it_was_stored() {
    let stored = [
        "größe €\r\n".as_bytes().to_vec(),
        "\u{feff}größe €\r\n".as_bytes().to_vec(),
        utf16("\u{feff}größe €\r\n", u16::to_le_bytes),
        utf16("\u{feff}größe €\r\n", u16::to_be_bytes),
        b"gr\xf6\xdfe \x80\r\n".to_vec(),
    ];
    for bytes in stored {
        let file = decode(bytes.clone()).unwrap();
        assert_eq!(file.text, "größe €\r\n");
        assert_eq!(file.encoding.encode(&file.text), Ok(bytes));
    }
}

#[test]
fn a_character_that_the_encoding_lacks_is_named() {
    let encoding = decode(b"caf\xe9".to_vec()).unwrap().encoding;
    assert_eq!(encoding.encode("café q₀ σ"), Err('₀'));
}

#[test]
fn an_xml_declaration_names_the_encoding_unless_the_bytes_belie_it() {
    let name = |label: &str, bytes: &[u8]| {
        let declaration = format!("<?xml version='1.0' encoding='{label}'?>");
        let text = decode([declaration.as_bytes(), bytes].concat())
            .unwrap()
            .text;
        text[declaration.len()..].to_owned()
    };
    assert_eq!(name("windows-1251", b"\xe4\xe0"), "да");
    assert_eq!(name("ISO-8859-1", b"\xe4"), "ä");
    assert_eq!(name("ISO-8859-1", "ä".as_bytes()), "ä");
    assert_eq!(name("UTF-8", b"\xe4"), "ä");
    assert_eq!(name("utf-16", "ä".as_bytes()), "ä");
}

#[test]
fn bytes_that_are_no_text_are_refused_at_their_place() {
    let place = |bytes: &[u8]| decode(bytes.to_vec()).unwrap_err().error.span.start;
    assert_eq!(place(&utf16("ab", u16::to_le_bytes)), 1);
    assert_eq!(place(b"\xff\xfea\0b"), 1);
}

#[test]
fn a_stray_byte_garbles_no_other_word_and_is_written_back() {
    for mark in ["", "\u{feff}"] {
        let bytes = [
            mark.as_bytes(),
            "café 下楼 // caf".as_bytes(),
            b"\xe9 \x81\n",
            "é".as_bytes(),
        ]
        .concat();
        let file = decode(bytes.clone()).unwrap();
        assert_eq!(file.text, "café 下楼 // café \u{81}\né");
        assert_eq!(file.encoding.guessed(), [19..21, 22..24]);
        assert_eq!(file.encoding.encode(&file.text), Ok(bytes));
    }
}

#[test]
fn a_guess_is_a_warning_only_in_a_name() {
    let warnings = |format, bytes: &[u8]| {
        let file = decode(bytes.to_vec()).unwrap();
        let guessed = file.encoding.guessed();
        let setting = &mut Setting {
            guessed,
            ..Setting::default()
        };
        let opened = open(format, &file.text, setting, &Budget::default());
        let warnings = opened.unwrap().unwrap().warnings.into_iter();
        Vec::from_iter(warnings.map(|it| file.text[it.remark.span].to_owned()))
    };
    assert_eq!(
        warnings(Format::Fsm, b"1\n\np 0 1\n\xcf\xc2\xc2\xa5 p c o\n"),
        ["ÏÂÂ¥"]
    );
    assert_eq!(
        warnings(Format::Gen, b"<Generator><T> p a caf\xe9 </T></Generator>"),
        ["café"]
    );
    assert!(
        warnings(
            Format::Gen,
            b"% caf\xe9\n<Generator><T> p a p </T></Generator>"
        )
        .is_empty()
    );
    let declared =
        b"<?xml version='1.0' encoding='ISO-8859-1'?><Automata><Automaton name='\xe9'/></Automata>";
    assert!(warnings(Format::Xml, declared).is_empty());
}

#[test]
fn another_programs_file_is_named_for_what_it_is() {
    let tct = decode(b"CTCT DES file. Version 1.0\x1a\0\0".to_vec()).unwrap_err();
    assert!(tct.is_other_format() && tct.error.message.contains("TCT"));
    assert!(
        !decode(b"events a\0".to_vec())
            .unwrap_err()
            .is_other_format()
    );
    assert!(decode(b"CTCT -a-> q".to_vec()).is_ok());

    let prose = "Dear reader,\n".repeat(20);
    for (text, words) in [
        (
            "<?xml version='1.0'?>\n<!-- x -->\n<model type='FSA'/>",
            "IDES",
        ),
        ("% libFAUDES\n<Generator>", "`.gen`"),
        ("<w:Module xmlns:w='x'>", "`.wmod`"),
        ("2\r\n\r\np\t0\t1\r\n", "`.fsm`"),
        ("digraph G {\n a -> b\n}", "Graphviz"),
        ("{\"states\": [1]}", "JSON"),
        ("plant automaton P:\n location on:\n  initial;\nend", "CIF"),
        (&prose, "other kind of text"),
    ] {
        let error = unlike_des(text).unwrap();
        assert!(
            format!("{} {:?}", error.message, error.help).contains(words),
            "{error:?}"
        );
    }
    let conflict = "<<<<<<< HEAD\nevents a";
    for model in [
        "",
        "0 a 1",
        "events a\n<b>",
        conflict,
        &(prose + "p -a-> q"),
    ] {
        assert_eq!(unlike_des(model), None, "{model}");
    }
}
