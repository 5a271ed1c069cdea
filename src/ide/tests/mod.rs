//! Each feature on a text, with `$0` for the cursor.

mod actions;
mod completion;
mod hover;
mod navigation;
pub(super) mod systems;
mod verdicts;

use std::path::Path;

use super::exercise::analyse;
use super::{Analysis, exercise};
use crate::compile::Loader;

const OFFICE: &str = "\
observable door, badge
unobservable stairs
initial hall
hall -door-> vault, store
store -stairs-> cellar
cellar -door-> hall
vault -door-> hall
vault -badge-> exit
secret vault
";

const CELL: &str = "\
observable take as click, drop as click, heat
unobservable cool
intruder guard { observable heat, cool }
automaton Arm {
  initial idle
  idle -take-> busy
  busy -drop-> idle
}
automaton Oven {
  initial idle
  idle -drop-> full
  full -heat-> hot
  hot -cool-> idle
}
secret Oven.hot
";

struct Folder;

impl Loader for Folder {
    fn load(&self, path: &Path) -> Result<String, String> {
        match path.to_str() {
            Some("lamp.des") => {
                Ok("events push\nautomaton Lamp {\ninitial off\noff -push-> on\n}\n")
            }
            Some("van.fsm") => Ok("2\n\nhome\t1\t1\ngo\tbank\tc\to\n\nbank\t0\t0\n"),
            _ => Err("there is no such file".into()),
        }
        .map(String::from)
    }
}

fn analysis(text: &str) -> Analysis {
    analyse(text, &Folder, &Default::default())
}

fn cursor(text: &str) -> (Analysis, u32) {
    let offset = text.find("$0").expect("a cursor");
    (analysis(&text.replacen("$0", "", 1)), offset as u32)
}

fn source(analysis: &Analysis) -> &str {
    &analysis.compilation().sources.root().text
}

#[test]
fn every_feature_copes_with_a_text_cut_or_spoilt_anywhere() {
    let rest = "language L { initial a; marked a; a -heat-> a }\nsecret language L* take\n\
                observe click,\n  heat // größe 😀\r\ncheck kso 1 by guard; check lbo expect leak";
    let loops = "\nvar n[1..2] in 0..3 = 0\nfor i in 1..2 { automaton A[i] { initial q[0]\n\
        if i > 2 { q[0] -heat-> q[i] } else { q[0] -heat-> q[1] if n[i] < 3 do n[i] := n[i] + 1 } } }";
    let text = format!("{CELL}{rest}{loops}");
    let mut random = fastrand::Rng::with_seed(1);
    for (at, _) in text.char_indices().step_by(2) {
        exercise(&text[..at], at);
        let typed = random
            .choice(["", "\"", "}", "{", "-", ",", "\r", "é", ".", "[", "]"])
            .unwrap();
        exercise(&format!("{}{typed}{}", &text[..at], &text[at..]), at + 1);
    }
}
