//! Records as serde types.

use cobol_rt::prelude::*;
use serde_core::Deserialize;
use serde_core::de::value::{Error, F64Deserializer};
use serde_json::{from_str, to_string};

#[record(native)]
struct Totals {
    #[value(7)]
    count: pic!("9(3)"),
    amounts: Table<pic!("S9(3)V99", packed), 2>,
}

#[record]
struct Line {
    #[value(1)]
    quantity: pic!("9(3)", binary),
    price: pic!("S9(3)V99", packed),
}

#[record]
struct Order {
    #[value("NOBODY")]
    customer: pic!("X(8)"),
    #[value("--")]
    _filler: pic!("XX"),
    r#type: pic!("X(3)", justified),
    lines: Table<Line, 2>,
    shown: pic!("ZZ9.99"),
}

type Wide = pic!("S9(20)V9(18)", packed);

#[test]
fn a_record_goes_in_and_out() {
    let order: Order = from_str(r#"{"customer":" Åsa","type":"B","lines":[{"quantity":12,"price":-19.9}]}"#).unwrap();
    assert!(order.lines[1].price == dec!(-19.9) && order.r#type == "  B" && order.part(9, 2) == "--");
    let json = to_string(&order).unwrap();
    let lines = r#"[{"quantity":"12","price":"-19.90"},{"quantity":"1","price":"0.00"}]"#;
    assert_eq!(json, format!(r#"{{"customer":" Åsa","type":"  B","lines":{lines},"shown":"  0.00"}}"#));
    assert!(from_str::<Order>(&json).unwrap() == order);
}

#[test]
fn absent_members_keep_their_first_values() {
    assert!(from_str::<Order>("{}").unwrap() == Order::default());
    let totals: Totals = from_str(r#"{"amounts":["-1.5"]}"#).unwrap();
    assert_eq!(to_string(&totals).unwrap(), r#"{"count":"7","amounts":["-1.50","0.00"]}"#);
}

#[test]
fn all_38_digits_survive() {
    let json = r#""-12345678901234567890.123456789012345678""#;
    assert_eq!(to_string(&from_str::<Wide>(json).unwrap()).unwrap(), json);
    assert!(from_str::<Wide>("18446744073709551615").unwrap() == u64::MAX);
    assert!(from_str::<Wide>(r#""+1.2500e2""#).unwrap() == 125);
    assert!(from_str::<pic!("99PP")>("1200").unwrap() == 1200);
    assert_eq!(to_string(&from_str::<pic!(comp_2)>("-0.1").unwrap()).unwrap(), r#""-0.1""#);
}

#[test]
fn a_float_is_taken_only_where_it_has_lost_nothing() {
    let float = F64Deserializer::<Error>::new;
    assert!(<pic!("9(13)V99")>::deserialize(float(9_999_999_999_999.99)).unwrap() == dec!(9999999999999.99));
    assert!(<pic!("9V99")>::deserialize(float(0.1 + 0.2)).is_err());
    assert!(<pic!("9V99")>::deserialize(float(f64::NAN)).is_err());
    assert!(Wide::deserialize(float(0.5)).unwrap_err().to_string().contains("as a string"));
}

#[test]
fn errors_name_the_field() {
    for (json, expected) in [
        (r#"{"customer":"ABCDEFGHI"}"#, "`customer`: the text is longer than the field's 8 bytes"),
        (r#"{"customer":5}"#, "expected a string for `customer`"),
        (r#"{"lines":[{},{"price":1000}]}"#, "`lines[2].price`: 1000 does not fit"),
        (r#"{"lines":[{"price":"0.001"}]}"#, "`lines[1].price`: 0.001 does not fit"),
        (r#"{"lines":[{"quantity":-1}]}"#, "`lines[1].quantity`: -1 does not fit"),
        (r#"{"lines":[{"price":"1,5"}]}"#, "`lines[1].price`: \"1,5\" is not a decimal number"),
        (r#"{"lines":[{"price":""}]}"#, "is not a decimal number"),
        (r#"{"lines":[{"price":"1e2000000000"}]}"#, "is not a decimal number"),
        (r#"{"lines":[{"price":null}]}"#, "expected a number for `lines[1].price`"),
        (r#"{"lines":[{},{},{}]}"#, "`lines`: the table has only 2 elements"),
        (r#"{"lines":[{"cost":1}]}"#, "`lines[1].cost` is not a field"),
        (r#"{"_filler":"AB"}"#, "`_filler` is not a field"),
        (r#"{"type":"A","type":"B"}"#, "`type` is given twice"),
    ] {
        let error = from_str::<Order>(json).unwrap_err().to_string();
        assert!(error.contains(expected), "{json}: {error}");
    }
}

#[test]
fn bytes_that_are_no_value_are_not_written() {
    let mut order = Order::default();
    order.lines[2].price.as_text_mut().set(SPACES);
    assert!(to_string(&order).unwrap_err().to_string().starts_with("`lines[2].price` holds"));
    order.customer.set(HIGH_VALUES);
    assert!(to_string(&order).unwrap_err().to_string().starts_with("`customer` holds"));
}
