//! Relative files.

use cobol_rt::file::{Access, File, Mode, Relation};

use crate::support::{Run, check, check_reads, reading};

/// A file that is open I-O, with records 2, 5 and 12.
fn sample(run: &mut Run) -> File {
    let file = File::relative("F", 4).access(Access::Dynamic);
    run.open(&file, Mode::Output);
    for (number, record) in [(12, b"last"), (2, b"two "), (5, b"five")] {
        check(file.write_at(record, number), "00");
    }
    check(file.close(), "00");
    run.open(&file, Mode::InputOutput);
    file
}

#[test]
fn slots_have_the_layout_of_gnucobol() {
    let (mut run, file) = (Run::new(), File::relative("F", 4).varying_from(2).access(Access::Random));
    run.open(&file, Mode::Output);
    check(file.sized(3).write_at(b"abc ", 2), "00");
    check(file.write_at(b"a", 1), "44");
    check(file.close(), "00");
    assert_eq!(run.text(), "\0".repeat(12) + "\x03\0\0\0\0\0\0\0abc ");
}

#[test]
fn records_are_found_by_number() {
    let file = sample(&mut Run::new());
    check(file.write_at(b"more", 5), "22");
    for number in [0, -1, i64::MAX, i64::MIN] {
        check(file.write_at(b"more", number), "24");
    }
    for number in [0, 3, 13, i64::MAX, i64::MIN] {
        check(file.read_at(&mut [0; 4], number), "23");
        check(file.rewrite_at(b"more", number), "23");
        check(file.delete_at(number), "23");
    }
    check(file.rewrite_at(b"FIVE", 5), "00");
    check(file.delete_at(12), "00");
    assert_eq!(reading("....", |area| file.read_at(area, 2)), "00 two ");
    check_reads(&file, &["00 FIVE", "10 ....", "46 ...."]);
    assert_eq!(reading("....", |area| file.read_previous(area)), "00 FIVE");
    assert_eq!(file.record_number(), 5);
}

#[test]
fn start_sets_the_next_record() {
    let file = sample(&mut Run::new());
    for (relation, number, expected) in [
        (Relation::Equal, 5, "00 five"),
        (Relation::Greater, 5, "00 last"),
        (Relation::Greater, i64::MIN, "00 two "),
        (Relation::GreaterOrEqual, 3, "00 five"),
        (Relation::Less, 5, "00 two "),
        (Relation::LessOrEqual, i64::MAX, "00 last"),
    ] {
        check(file.start_at(relation, number), "00");
        check_reads(&file, &[expected]);
    }
    check(file.start_at(Relation::Equal, 4), "23");
    check_reads(&file, &["46 ...."]);
    check(file.start_last(), "00");
    check_reads(&file, &["00 last"]);
    check(file.start_first(), "00");
    check_reads(&file, &["00 two "]);
}

#[test]
fn sequential_access_numbers_the_records() {
    let mut run = Run::new();
    let sample = sample(&mut run);
    check(sample.delete_at(12), "00");
    check(sample.close(), "00");
    let file = File::relative("F", 4).relative_key_digits(1);
    run.open(&file, Mode::Extend);
    for number in 6..=9 {
        check(file.write_at(b"more", 1), "00");
        assert_eq!(file.record_number(), number);
    }
    check(file.write(b"more"), "24");
    check(file.close(), "00");
    run.open(&file, Mode::InputOutput);
    check(file.delete(b""), "43");
    check_reads(&file, &["00 two "]);
    check(file.delete(b""), "00");
    check(file.start_first(), "00");
    check_reads(&file, &["00 five"]);
}

#[test]
fn a_number_too_long_for_the_key_ends_the_file() {
    let mut run = Run::new();
    check(sample(&mut run).close(), "00");
    let file = File::relative("F", 4).relative_key_digits(1);
    run.open(&file, Mode::Input);
    check_reads(&file, &["00 two ", "00 five", "14 ....", "46 ...."]);
    let file = File::relative("F", 4).relative_key_digits(1).cobol74();
    run.open(&file, Mode::Input);
    check_reads(&file, &["00 two ", "00 five", "10 ....", "30 ...."]);
}

#[test]
fn in_cobol74_open_fixes_the_first_record() {
    let mut run = Run::new();
    check(sample(&mut run).close(), "00");
    let file = File::relative("F", 4).access(Access::Dynamic).cobol74();
    run.open(&file, Mode::InputOutput);
    check(file.write_at(b"one ", 1), "00");
    check_reads(&file, &["00 two "]);
}
