//! COMMIT and ROLLBACK over several files.

use std::io;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicIsize, Ordering::SeqCst};

use cobol_rt::file::{Access, File, FileSystem, Key, MemoryFiles, Mode, Opening, Sharing, Storage};
use cobol_rt::{Stop, program, thread};

use crate::stores::{Store, current, fill, indexed, listing, on_stores, opened, relative, unit};
use crate::support::{check, reading};

on_stores!(embedded Embedded: [
    changes_are_private_and_locked_until_the_end,
    close_waits_for_the_end,
    a_run_that_ends_well_commits,
    stop_run_in_another_thread_commits,
    a_large_transaction_locks_the_whole_file,
    relative_files_take_part_unless_others_are_on_a_server,
]);

fn changing(run: &mut cobol_rt::Run, file: File, name: &str) -> File {
    opened(run, file.with_rollback().multiple_locks(), Mode::InputOutput, name)
}

fn changes_are_private_and_locked_until_the_end() {
    let memory = MemoryFiles::new();
    let (mut ours, mut theirs) = (unit(&memory), unit(&memory));
    let files = ["a", "b"].map(|name| {
        fill(&mut ours, &indexed(), name);
        (changing(&mut ours, indexed(), name), opened(&mut theirs, indexed(), Mode::InputOutput, name))
    });
    for (commits, expected) in [(false, "1ax0 2bx0"), (true, "1ax1 3cx0")] {
        ours.start_transaction();
        for (file, other) in &files {
            check(file.write(b"3cx0").and(file.rewrite(b"1ax1")).and(file.delete(b"2...")).and(file.unlock()), "00");
            assert_eq!([listing(file), listing(other)], ["1ax1 3cx0", "1ax0 2bx0"]);
            for outcome in [other.rewrite(b"1ax2"), other.delete(b"2..."), other.write(b"3dx0"), other.write(b"4cx0")] {
                check(outcome, "51");
            }
        }
        if commits {
            ours.commit_transaction()
        } else {
            ours.rollback_transaction()
        }
        assert!(ours.transaction_status() == "00");
        for (file, other) in &files {
            assert_eq!([listing(file), listing(other)], [expected; 2]);
            assert_eq!(reading("1...", |area| other.with_no_lock().read_by_key(area, 0..1))[..2], *"00");
        }
    }
    ours.start_transaction();
    ours.start_transaction();
    assert!(ours.transaction_status() == "41");
}

fn close_waits_for_the_end() {
    let memory = MemoryFiles::new();
    let (mut ours, mut theirs) = (unit(&memory), unit(&memory));
    fill(&mut ours, &indexed(), "a");
    ours.start_transaction();
    for record in [b"1ax1", b"1ax2"] {
        let file = changing(&mut ours, indexed().sharing(Sharing::NoOther), "a");
        check(file.rewrite(record).and(file.close()), "00");
        check(indexed().open(&mut theirs, Mode::Input, "a"), "61");
    }
    let file = opened(&mut ours, indexed().with_rollback(), Mode::Output, "a");
    check(file.write(b"3cy0").and(file.close()), "00");
    ours.commit_transaction();
    assert_eq!(listing(&opened(&mut theirs, indexed(), Mode::Input, "a")), "1ax2 2bx0 3cy0");

    let file = opened(&mut ours, indexed().access(Access::Sequential).with_rollback(), Mode::Output, "b");
    ours.start_transaction();
    check(file.write(b"5ax0"), "00");
    ours.rollback_transaction();
    check(file.write(b"4ax0").and(file.close()), "00");
    assert_eq!(listing(&opened(&mut theirs, indexed(), Mode::Input, "b")), "4ax0");
}

fn a_run_that_ends_well_commits() {
    let memory = MemoryFiles::new();
    fill(&mut unit(&memory), &indexed(), "a");
    for ending in ["fault", "variable", "drop", "stop"] {
        let mut variables = crate::stores::variables();
        variables.push(("STOP_RUN_ROLLBACK", u8::from(ending == "variable").to_string()));
        let mut run = unit(&memory).with_variables(variables);
        let _ = run.enter(|run| {
            run.start_transaction();
            check(changing(run, indexed(), "a").delete(b"1..."), "00");
            if ending == "fault" { Err(Stop::fault("abend")) } else { Ok(()) }
        });
        if ending != "drop" {
            run.finish().unwrap();
        }
        drop(run);
        let expected = if ending == "stop" { "2bx0" } else { "1ax0 2bx0" };
        assert_eq!(listing(&opened(&mut unit(&memory), indexed(), Mode::Input, "a")), expected, "{ending}");
    }
}

#[program("THREADS", reentrant)]
struct Threads {}

fn stop_run_in_another_thread_commits() {
    let memory = MemoryFiles::new();
    let mut run = unit(&memory);
    fill(&mut run, &indexed(), "a");
    let outcome = run.enter(|run| {
        run.start_transaction();
        check(changing(run, indexed(), "a").delete(b"1..."), "00");
        thread::start(run, &Threads {}, |_, _| Err(Stop::Run));
        Ok(())
    });
    assert!(matches!(outcome, Err(Stop::Run)));
    run.finish().unwrap();
    assert_eq!(listing(&opened(&mut unit(&memory), indexed(), Mode::Input, "a")), "2bx0");
}

fn a_large_transaction_locks_the_whole_file() {
    let memory = MemoryFiles::new();
    let (mut ours, mut theirs) = (unit(&memory), unit(&memory));
    let file =
        || File::indexed("F", 4).access(Access::Dynamic).optional().sharing(Sharing::AllOther).key(Key::new(0..4));
    let (first, second) = (changing(&mut ours, file(), "a"), changing(&mut theirs, file(), "a"));
    ours.start_transaction();
    (0..1100).for_each(|number| check(first.write(format!("{number:04}").as_bytes()), "00"));
    check(second.write(b"9999"), "51");
    ours.commit_transaction();
    check(second.write(b"9999"), "00");
    assert_eq!(listing(&second).split(' ').count(), 1101);
}

fn relative_files_take_part_unless_others_are_on_a_server() {
    let mut run = unit(&MemoryFiles::new());
    fill(&mut run, &indexed(), "a");
    fill(&mut run, &relative(), "b");
    let (first, second) = (changing(&mut run, indexed(), "a"), changing(&mut run, relative(), "b"));
    run.start_transaction();
    check(second.write_at(b"5ex0", 5).and(second.rewrite_at(b"2bx1", 2)).and(second.delete_at(1)), "00");
    assert_eq!(listing(&second), "2bx1 5ex0");
    check(first.delete(b"1..."), if current() == Store::Postgres { "30" } else { "00" });
    run.rollback_transaction();
    assert_eq!([listing(&first), listing(&second)], ["1ax0 2bx0"; 2]);
}

/// The files of a program that dies after so many more changes to them, the last of which is half done.
#[derive(Clone)]
struct Mortal<T>(T, Arc<AtomicIsize>);

impl<T> Mortal<T> {
    fn step(&self) -> io::Result<()> {
        if self.1.fetch_sub(1, SeqCst) > 0 { Ok(()) } else { Err(io::Error::other("dead")) }
    }
}

impl FileSystem for Mortal<MemoryFiles> {
    fn open(&self, path: &Path, opening: Opening) -> io::Result<Arc<dyn Storage>> {
        opening.create.then(|| self.step()).transpose()?;
        Ok(Arc::new(Mortal(self.0.open(path, opening)?, self.1.clone())))
    }

    fn remove(&self, path: &Path) -> io::Result<()> {
        self.step().and_then(|()| self.0.remove(path))
    }

    fn rename(&self, from: &Path, to: &Path) -> io::Result<()> {
        self.step().and_then(|()| self.0.rename(from, to))
    }
}

impl Storage for Mortal<Arc<dyn Storage>> {
    fn size(&self) -> io::Result<u64> {
        self.0.size()
    }

    fn set_size(&self, size: u64) -> io::Result<()> {
        self.step().and_then(|()| self.0.set_size(size))
    }

    fn read_at(&self, offset: u64, bytes: &mut [u8]) -> io::Result<usize> {
        self.0.read_at(offset, bytes)
    }

    /// A kill does not tear the write of a page, on which redb's own recovery builds.
    fn write_at(&self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        if self.1.load(SeqCst) == 0 && bytes.len() < 4096 {
            self.0.write_at(offset, &bytes[..bytes.len() / 2])?;
        }
        self.step().and_then(|()| self.0.write_at(offset, bytes))
    }
}

/// One survivor has the files open all along, and the other opens them afterwards and shares nothing.
#[test]
fn a_death_at_any_step_leaves_all_of_a_transaction_or_none() {
    let described = [(indexed as fn() -> File, "a"), (relative, "b"), (indexed, "c")];
    let (sample, mut outcomes) = (MemoryFiles::new(), Vec::new());
    described.iter().for_each(|(file, name)| fill(&mut unit(&sample), &file(), name));
    for steps in 0.. {
        let (memory, life) = (MemoryFiles::new(), Arc::new(AtomicIsize::new(isize::MAX)));
        described.iter().for_each(|(_, name)| memory.put(name, sample.get(name).unwrap()));
        let (mut run, mut survivor) = (unit(&Mortal(memory.clone(), life.clone())), unit(&memory));
        let watchers = described.map(|(file, name)| opened(&mut survivor, file(), Mode::Input, name));
        let files = described.map(|(file, name)| changing(&mut run, file(), name));
        run.start_transaction();
        for file in &files {
            check(file.rewrite_at(b"1ax1", 1).and(file.write_at(b"3cy0", 3)), "00");
        }
        life.store(steps, SeqCst);
        run.commit_transaction();
        let expected = if run.has_transaction_failed() { "1ax0 2bx0" } else { "1ax1 2bx0 3cy0" };
        let _ = run.finish();
        assert_eq!(watchers.each_ref().map(listing), [expected; 3], "after {steps} steps");
        survivor.finish().unwrap();
        for (file, name) in described {
            assert_eq!(listing(&opened(&mut survivor, file().sharing(Sharing::NoOther), Mode::Input, name)), expected);
            assert_eq!(memory.get(format!("{name}.cobol2rs-journal")), None);
        }
        outcomes.push(expected);
        if life.load(SeqCst) >= 0 {
            assert_eq!(memory.paths().len(), 3);
            break;
        }
    }
    outcomes.dedup();
    assert_eq!(outcomes.len(), 2);
}

#[test]
fn the_keys_of_a_failed_commit_can_be_written_again_in_order() {
    let (memory, life) = (MemoryFiles::new(), Arc::new(AtomicIsize::new(isize::MAX)));
    let mut run = unit(&Mortal(memory.clone(), life.clone()));
    let file = opened(&mut run, indexed().access(Access::Sequential).with_rollback(), Mode::Output, "a");
    for (steps, status) in [(0, "30"), (isize::MAX, "00")] {
        run.start_transaction();
        check(file.write(b"1ax0"), "00");
        life.store(steps, SeqCst);
        run.commit_transaction();
        life.store(isize::MAX, SeqCst);
        assert!(run.transaction_status() == status);
    }
    check(file.close(), "00");
    assert_eq!(listing(&opened(&mut unit(&memory), indexed(), Mode::Input, "a")), "1ax0");
}
