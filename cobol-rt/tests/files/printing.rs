//! ADVANCING and LINAGE. The bytes are those that GnuCOBOL 3.2 writes.

use cobol_rt::file::Advance::{Lines, Page};
use cobol_rt::file::{File, Linage, Mode, Outcome};

use crate::support::{Run, check};

#[test]
fn advancing_writes_control_characters() {
    let cases = [
        (File::sequential("F", 3), "ab \n\nab ab ab \n\n\rab ab \r\x0cab ab \x0c\nab \n"),
        (File::line_sequential("F", 3), "ab\n\n\nabab\nab\n\n\rabab\r\x0cabab\x0c\nab\n"),
    ];
    for (file, expected) in cases {
        let mut run = Run::new();
        run.open(&file, Mode::Output);
        check(file.write(b"ab "), "00");
        check(file.write_after(b"ab ", Lines(2)), "00");
        check(file.write(b"ab "), "00");
        check(file.write_before(b"ab ", Lines(2)), "00");
        for advance in [Lines(0), Page] {
            check(file.write_after(b"ab ", advance), "00");
            check(file.write_before(b"ab ", advance), "00");
        }
        check(file.write_after(b"ab ", Lines(1)), "00");
        check(file.close(), "00");
        assert_eq!(run.text(), expected);
    }
}

/// The text of the file, with `/` for each line feed.
fn printed(run: &Run) -> String {
    run.text().replace('\n', "/")
}

#[test]
fn linage_counts_lines_and_pads_pages() {
    let (mut run, file) = (Run::new(), File::sequential("F", 4));
    file.set_linage(Linage { lines: 5, footing: Some(4), top: 2, bottom: 1 });
    run.open(&file, Mode::Output);
    assert_eq!(file.linage_counter(), 1);
    let after = |outcome: Outcome| outcome.map(|_| (file.linage_counter(), file.is_at_end_of_page())).unwrap();
    assert_eq!(after(file.write_after(b"a   ", Lines(1))), (2, false));
    assert_eq!(after(file.write_after(b"b   ", Lines(0))), (2, false));
    assert_eq!(after(file.write_after(b"c   ", Lines(2))), (4, true));
    assert_eq!(after(file.write_after(b"d   ", Lines(3))), (1, true));
    assert_eq!(after(file.write_before(b"e   ", Lines(2))), (3, false));
    assert_eq!(after(file.write_before(b"f   ", Page)), (1, false));
    assert_eq!(after(file.write(b"g   ")), (2, false));
    check(file.close(), "00");
    assert_eq!(printed(&run), "//a/b//c/////d/e//f//////g/");
}

#[test]
fn new_linage_values_wait_for_the_next_page() {
    let (mut run, file) = (Run::new(), File::sequential("F", 1));
    file.set_linage(Linage { lines: 3, footing: None, top: 1, bottom: 1 });
    run.open(&file, Mode::Output);
    file.set_linage(Linage { lines: 2, footing: None, top: 2, bottom: 2 });
    let ends = [(); 5].map(|()| file.write_after(b"x", Lines(1)).is_ok() && file.is_at_end_of_page());
    assert_eq!(ends, [false, false, true, false, true]);
    check(file.close(), "00");
    assert_eq!(printed(&run), "/x/x////x/x/////x/");
}

#[test]
fn impossible_linage_leaves_the_file_alone() {
    let (mut run, file) = (Run::holding(b"kept"), File::sequential("F", 1));
    file.set_linage(Linage { lines: 3, footing: Some(4), top: 0, bottom: 0 });
    check(file.open(&mut run, Mode::Output, "a"), "57");
    assert_eq!(run.text(), "kept");
}
