use cobol_rt::Alphabet;
use cobol_rt::function::*;

use crate::{texts, values};

fn list<const COUNT: usize>(texts: [&str; COUNT]) -> [&[u8]; COUNT] {
    texts.map(str::as_bytes)
}

#[test]
fn characters() {
    texts! {
        char(66) => "A",
        char(300) => "\0",
        upper_case("a-z") => "A-Z",
        lower_case("A-Z") => "a-z",
        reverse("ab ") => " ba",
        trim(" a b ") => "a b",
        trim("  ") => "",
        trim_leading(" a ") => "a ",
        trim_trailing(" a ") => " a",
        concatenate(list(["a ", "b"])) => "a b",
        substitute("abcabc", list(["ab", "c", "c", "YY"])) => "cYYcYY",
        substitute("abc", list(["", "x", "b"])) => "abc",
        substitute_case("aBc", list(["Ab", "x"])) => "xc",
        hex_of("J ") => "4A20",
        hex_to_char("4a4g") => "J@",
        bit_of("a") => "01100001",
        bit_to_char("0110000x") => "a",
        max_text(list(["a", "bc"])) => "bc",
        min_text(list(["a", "bc"])) => "a",
        max_text_in(&Alphabet::new(b"CBA"), list(["A", "C"])) => "A",
    }
    values! {
        ord("a") => "98",
        ord_max_text(list(["a", "b", "b "])) => "2",
        stored_char_length(" a  ") => "2",
    }
}

#[test]
fn numbers_are_read_from_any_text() {
    values! {
        numval(" 12.50 ", false) => "12.5",
        numval("1.234,5 db", true) => "-1234.5",
        numval("1-2", false) => "-12",
        numval("+1-", false) => "1",
        numval("1.2.3", false) => "1.23",
        numval("CR12", false) => "0",
        numval("9".repeat(60), false) => "999999999999999999999999999999999999999",
        numval_c("-$ 1,234.50", None, false, b'$') => "-1234.5",
        numval_c("A1 12", Some(b"A1"), false, b'$') => "12",
        numval_f("1.5e-2", false) => "0.015",
        numval_f("1-E+2", false) => "-100",
    }
}

#[test]
fn the_first_error_in_a_number_is_found() {
    let cases = [
        (" ", [2, 2, 2]),
        ("1.", [0, 0, 0]),
        ("1 1", [3, 3, 3]),
        ("1,1", [2, 0, 2]),
        ("1,,1", [2, 3, 2]),
        ("+1+", [3, 3, 3]),
        ("1 CR ", [0, 0, 3]),
        ("1Cr", [3, 3, 2]),
        ("+1CR", [3, 3, 3]),
        ("$ - 1", [1, 0, 1]),
        ("-$-1", [2, 3, 2]),
        ("1e+1", [2, 2, 0]),
        ("1E1", [2, 2, 3]),
        ("1E+12345", [2, 2, 8]),
        (&"1".repeat(39), [39, 39, 39]),
    ];
    for (text, expected) in cases {
        let found = [test_numval(text, false), test_numval_c(text, None, false, b'$'), test_numval_f(text, false)];
        assert_eq!(found, expected, "{text}");
    }
}
