use cobol_rt::function::*;
use cobol_rt::{Constant, Number, Numeric, Run, dec};

use crate::{texts, values};

fn list<const COUNT: usize>(values: [i32; COUNT]) -> [Number; COUNT] {
    values.map(Numeric::number)
}

#[test]
fn whole_parts_and_remainders() {
    values! {
        modulo(-10, 3) => "2",
        modulo(10, -3) => "-2",
        modulo(dec!(10.5), 3) => "1.5",
        modulo(i64::MIN, -1) => "0",
        modulo(1, 0) => "0",
        rem(dec!(-10.5), 3) => "-1.5",
        rem(-10, 3) => "-1",
        integer(dec!(-1.5)) => "-2",
        integer(dec!(-7) / 2) => "-4",
        integer_part(dec!(-1.5)) => "-1",
        fraction_part(dec!(-3.25)) => "-0.25",
        abs(dec!(-3.25)) => "3.25",
        sign(dec!(-0.1)) => "-1",
        factorial(0) => "1",
        factorial(-1) => "0",
        factorial(35) => "10333147966386144929666651337523200000000",
    }
}

#[test]
fn lists() {
    values! {
        max(list([1, 3, 2])) => "3",
        min(list([1, -3, 2])) => "-3",
        ord_max(list([1, 3, 3])) => "2",
        ord_min(list([1, 3, 1])) => "1",
        sum(list([1, 2, 4])) => "7",
        mean(list([1, 2, 4])) => "2.33333333333333333333333333333333333333",
        median(list([8, 1, 4, 2])) => "3",
        median(list([8, 1, 4])) => "4",
        midrange(list([1, 2])) => "1.5",
        range(list([4, -1, 2])) => "5",
        variance(list([1, 2, 6, 7])) => "6.5",
        standard_deviation(list([1, 3])) => "1",
        mean([]) + median([]) + variance([]) + standard_deviation([]) + range([]) => "0",
    }
}

#[test]
fn interest() {
    values! {
        annuity(0, 4) => "0.25",
        annuity(dec!(0.1), 4) => "0.31547080370609782374488256841198017668",
        annuity(dec!(0.1), dec!(2.5)) => "0",
        annuity(-1, 4) => "0",
        present_value(dec!(0.1), list([100, 200])) => "256.19834710743801652892561983471074380164",
        present_value(-1, list([100])) => "0",
    }
}

#[test]
fn irrational_results_have_96_digits() {
    values! {
        pi() => "3.14159265358979323846264338327950288419716939937510582097494459230781640628620899862803482534212",
        e() => "2.71828182845904523536028747135266249775724709369995957496696762772407663035354759457138217852517",
        sqrt(2) => "1.41421356237309504880168872420969807856967187537694807317667973799073247846210703885038753432764",
        exp(100) => "26881171418161354484126255515800135873611118.7737419224151916086152802870349095649141588710972198",
        log(2) => "0.693147180559945309417232121458176568075500134360255254120680009493393621969694715605863326996419",
        sin(1) => "0.841470984807896506652502321630298999622563060798371065672751709991910404391239668948639743543053",
        atan(1) => "0.785398163397448309615660845819875721049292349843776455243736148076954101571552249657008706335529",
        asin(1) => "1.57079632679489661923132169163975144209858469968755291048747229615390820314310449931401741267106",
    }
    assert!(acos(-1) == pi());
}

#[test]
fn exact_results_are_exact() {
    values! {
        sqrt(dec!(0.0004)) => "0.02",
        log10(1000) => "3",
        log10(dec!(0.001)) => "-3",
        log(1) + acos(1) + sin(0) + atan(0) => "0",
        log(e()) => "1",
        exp(log(2)) => "2",
        exp(0) => "1",
        exp10(-40) => "0.0000000000000000000000000000000000000001",
        cos(pi()) => "-1",
        sqrt(-1) + log(0) + log10(-1) + asin(2) + acos(-2) => "0",
    }
}

#[test]
fn powers() {
    values! {
        Numeric::pow(0, 0) => "1",
        Numeric::pow(0, -1) => "0",
        dec!(-12.5).pow(dec!(0.5)) => "undefined",
        dec!(16).pow(dec!(0.25)) => "2",
        dec!(4).pow(dec!(1.5)) => "8",
        dec!(4).pow(dec!(-0.5)) => "0.5",
        dec!(-2).pow(-3) => "-0.125",
        integer(dec!(2).pow(dec!(1.7)) * exp10(33)) => "3249009585424942090438837531101126",
        // The exponent is cut short of a third, so the power is short of 2.
        integer(dec!(8).pow(dec!(1) / 3) * 1000) => "1999",
        dec!(-1).pow(i128::MAX) => "-1",
        dec!(0.5).pow(i128::MAX) => "0",
        dec!(2).pow(i64::MIN) => "0",
        dec!(2).pow(i64::MAX) => "undefined",
    }
}

#[test]
fn extreme_arguments_give_a_result() {
    let functions: [fn(Number) -> Number; 12] =
        [sqrt, log, log10, exp, exp10, sin, cos, tan, asin, acos, atan, factorial];
    let extremes = [exp10(3000), -exp10(3000), exp10(-1500), Constant::new(1, 90_000).number(), (dec!(1) / 0).cut()];
    for value in &extremes {
        for function in functions {
            shown(function(value.clone()), false);
        }
        for other in &extremes {
            shown(value.pow(other) + annuity(value, other) + modulo(value, other), false);
        }
    }
    median(extremes);
    assert!(abs(sin(exp10(300)).pow(2) + cos(exp10(300)).pow(2) - 1) < exp10(-90));
}

#[test]
fn a_seed_fixes_the_random_sequence() {
    let mut run = Run::new();
    let first = [random(&mut run, Some(7.number())), random(&mut run, None)];
    assert!(first[0] != first[1]);
    assert!(first == [random(&mut run, Some(7.number())), random(&mut run, None)]);
    random(&mut run, Some(7.number()));
    run.reset();
    assert!(random(&mut run, None) != first[1]);
    let many: Vec<_> = (0..1000).map(|draw| random(&mut run, (draw == 0).then(|| 1.number()))).collect();
    assert!(many.iter().all(|value| *value >= 0 && *value < 1));
    assert!(abs(mean(many) - dec!(0.5)) < dec!(0.05));
}

#[test]
fn widths() {
    texts! {
        shown(98, false) => "000000098",
        shown(dec!(-12.50), true) => "-00000012,5",
        shown(dec!(0.123456789), false) => ".123456789",
        shown(dec!(0.0000000001), false) => "0000000000.0000000001",
        shown(4_294_967_296i64, false) => "00000000004294967296",
        shown(factorial(33), false) => "08683317618811886495518194401280000000",
        digits(dec!(-12.5)) => "000000125",
        padded(date_of_integer(0), 8) => "00000000",
    }
}
