use crate::syntax::format;

#[test]
fn columns_comments_and_blocks_line_up() {
    let messy = "\n\nevents a,b ,\n// why\nlong ;\nautomaton  A{\ninitial p;;marked all\np-a->q # one  \n// between\n\
        状態 - long , b -> p,q   // two\n\n\n\nq -a-> p\n  }\nintruder i{observable a as x;}\nsecret language ( a|b ) * a+ b\nsecret not(A . p)\n\n";
    let tidy = "events a, b,\n  // why\n  long\nautomaton A {\n  initial p; marked all\n  p    -a->       q # one\n  // between\n  \
        状態 -long, b-> p, q // two\n\n  q -a-> p\n}\nintruder i { observable a as x }\nsecret language (a | b)* a+ b\nsecret not (A.p)\n";
    assert_eq!(format(messy).unwrap(), tidy);
    assert_eq!(
        format("check cso // a\ncheck kso 2 // b").unwrap(),
        "check cso   // a\ncheck kso 2 // b\n"
    );
}

#[test]
fn numbers_guards_and_loops_are_spaced() {
    let messy = "const N=-(1+2)* - 3\nfor i in 1 .. N,j in-1..max (i,2){\nif i<j{\n\
        q [i,j]-a[i-1]->q[i+1,j]if x [i]%2==0 do x[i]:=0..1,y:=-y\np-a->p do y:=1\n}else{secret A[i] . p}\n}";
    let tidy = "const N = -(1 + 2) * -3\nfor i in 1..N, j in -1..max(i, 2) {\n  if i < j {\n    \
        q[i, j] -a[i - 1]-> q[i + 1, j] if x[i] % 2 == 0 do x[i] := 0..1, y := -y\n    \
        p       -a->        p           do y := 1\n  } else { secret A[i].p }\n}\n";
    assert_eq!(format(messy).unwrap(), tidy);
}

#[test]
fn line_ends_are_kept() {
    assert_eq!(
        format("events a\r\n\r\n\r\ninitial  0").unwrap(),
        "events a\r\n\r\ninitial 0\r\n"
    );
    assert_eq!(
        format("events a\rinitial  0").unwrap(),
        "events a\rinitial 0\r"
    );
}

#[test]
fn one_long_name_does_not_widen_its_neighbours() {
    let text = format!("{} -a-> q\np -a-> q\n", "x".repeat(100));
    assert_eq!(format(&text).unwrap(), text);
}

#[test]
fn a_text_with_a_syntax_error_is_not_formatted() {
    assert_eq!(format("initial  0\n0 -> 1\n"), None);
}
