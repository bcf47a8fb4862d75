//! The library routines: `CBL_`, `C$`, `CEE`, `SYSTEM` and those that are called by number.
//!
//! Each takes the arguments of its `CALL`, and leaves its result in `RETURN-CODE`. It fails only where an argument is
//! shorter than the routine was told. [`Run::provide`] replaces one as it does a program.

mod bytes;
pub(crate) mod catalog;
mod date_pictures;
mod db2;
mod environment;
mod folders;
mod memory;
mod options;
mod paths;
mod process;
mod screens;
mod streams;

use std::sync::Arc;

use self::catalog::Routine;
use super::fault::raise;
use super::{Argument, OMITTED, Run, Stop};
use crate::field::codec::{self, How};
use crate::file::{FileSystem, Storage};
use crate::{Number, Numeric, Store};

/// What the routines keep between calls.
#[derive(Default)]
pub(super) struct State {
    /// The byte streams, by their handles less one.
    streams: Vec<Option<Arc<dyn Storage>>>,
    /// The file system that the host gave, and the folder that a program has changed to.
    pub folder: Option<(Arc<dyn FileSystem>, std::path::PathBuf)>,
    options: options::Scanner,
}

impl Run {
    pub(super) fn reset_library(&mut self) {
        if let Some((files, _)) = std::mem::take(&mut self.library).folder {
            self.file_system = files;
        }
    }
}

/// One call of a routine. An argument that was not passed has no bytes, and is zero.
struct Call<'r, 'a> {
    run: &'r mut Run,
    arguments: &'r mut [Argument<'a>],
}

impl Call<'_, '_> {
    fn charset(&self) -> crate::Charset {
        self.run.machine.charset
    }

    fn bytes(&self, index: usize) -> &[u8] {
        self.arguments.get(index).map_or(&[], |argument| argument.bytes(&self.run.arena))
    }

    fn bytes_mut(&mut self, index: usize) -> &mut [u8] {
        self.arguments.get_mut(index).map_or(&mut [], |argument| argument.bytes_mut(&mut self.run.arena))
    }

    /// The first `length` bytes of an argument.
    fn first(&mut self, index: usize, length: usize) -> &mut [u8] {
        let bytes = self.bytes_mut(index);
        if bytes.len() < length {
            raise(format!("the routine needs {length} bytes, but argument {} has {}", index + 1, bytes.len()), None);
        }
        &mut bytes[..length]
    }

    /// A number. Text counts as `COMP-X`.
    fn number(&self, index: usize) -> Number {
        let number = self.arguments.get(index).and_then(|argument| argument.number(&self.run.arena));
        number.unwrap_or_else(|| {
            self.bytes(index)
                .iter()
                .take(8)
                .fold(0, |sum, &byte| sum << 8 | u64::from(self.charset().code(byte)))
                .number()
        })
    }

    fn int(&self, index: usize) -> i64 {
        self.number(index).int()
    }

    /// A count of bytes, which is none if it is negative.
    fn length(&self, index: usize) -> usize {
        usize::try_from(self.int(index)).unwrap_or(0)
    }

    fn set_int(&mut self, index: usize, value: i64) {
        let format = self.arguments.get(index).filter(|argument| !argument.is_omitted()).and_then(Argument::format);
        let (charset, bytes) = (self.charset(), self.bytes_mut(index));
        match format {
            Some(format) => drop(codec::store(bytes, format, value.number(), How::MOVE)),
            None => bytes
                .iter_mut()
                .take(8)
                .rev()
                .zip(value.to_le_bytes())
                .for_each(|(byte, new)| *byte = charset.held(new)),
        }
    }
}

type Function = fn(&mut Run, &mut [Argument<'_>]) -> Result<(), Stop>;

#[track_caller]
fn call(run: &mut Run, name: &str, arguments: &mut [Argument<'_>], body: fn(&mut Call) -> i64) -> Result<(), Stop> {
    if let Some(index) = run.programs.provider(name) {
        return run.call_provided(index, arguments);
    }
    let mut code = 0;
    let outcome = run.enter(|run| {
        code = body(&mut Call { run, arguments });
        Ok(())
    });
    // The place of a fault is that of the CALL.
    if let Err(Stop::Fault(fault)) = &outcome {
        return Err(Stop::fault(format!("{name}: {}", fault.message())));
    }
    outcome?;
    run.return_code.set(code);
    run.programs.keep(OMITTED);
    Ok(())
}

macro_rules! routines {
    ($($function:ident $name:literal $least:literal $usage:literal => $body:expr,)*) => {
        $(
            #[doc = concat!("`CALL ", $name, "`: ", $usage, ".")]
            #[track_caller]
            pub fn $function(run: &mut Run, arguments: &mut [Argument<'_>]) -> Result<(), Stop> {
                call(run, $name, arguments, $body)
            }
        )*

        const ALL: &[Routine] =
            &[$(Routine { name: $name, function: stringify!($function), least: $least, usage: $usage },)*];

        pub(super) fn find(name: &str) -> Option<Function> {
            match name {
                $($name => Some($function),)*
                _ => None,
            }
        }
    };
}

routines! {
    m_alloc "M$ALLOC" 2 "size, pointer" => |call| i64::from(!memory::allocate(call, 1, 0)),
    m_free "M$FREE" 1 "pointer" => |call| i64::from(!memory::free(call)),
    cbl_alloc_mem "CBL_ALLOC_MEM" 2 "pointer, size, flags" => |call| if memory::allocate(call, 0, 1) { 0 } else { 157 },
    cbl_and "CBL_AND" 3 "source, target, length" => |call| bytes::combine(call, |a, b| a & b),
    cbl_or "CBL_OR" 3 "source, target, length" => |call| bytes::combine(call, |a, b| a | b),
    cbl_xor "CBL_XOR" 3 "source, target, length" => |call| bytes::combine(call, |a, b| a ^ b),
    cbl_nor "CBL_NOR" 3 "source, target, length" => |call| bytes::combine(call, |a, b| !(a | b)),
    cbl_eq "CBL_EQ" 3 "source, target, length" => |call| bytes::combine(call, |a, b| !(a ^ b)),
    cbl_imp "CBL_IMP" 3 "source, target, length" => |call| bytes::combine(call, |a, b| !a | b),
    cbl_nimp "CBL_NIMP" 3 "source, target, length" => |call| bytes::combine(call, |a, b| a & !b),
    cbl_not "CBL_NOT" 2 "item, length" => bytes::invert,
    cbl_tolower "CBL_TOLOWER" 2 "item, length" => |call| bytes::change(call, u8::to_ascii_lowercase),
    cbl_toupper "CBL_TOUPPER" 2 "item, length" => |call| bytes::change(call, u8::to_ascii_uppercase),
    c_tolower "C$TOLOWER" 2 "item, length" => |call| bytes::change(call, u8::to_ascii_lowercase),
    c_toupper "C$TOUPPER" 2 "item, length" => |call| bytes::change(call, u8::to_ascii_uppercase),
    c_justify "C$JUSTIFY" 1 "item, and `L`, `C` or `R`" => bytes::justify,
    c_printable "C$PRINTABLE" 1 "item, replacement" => bytes::printable,
    cbl_gc_printable "CBL_GC_PRINTABLE" 1 "item, replacement" => bytes::printable,
    x_f4 "X\"F4\"" 2 "byte, the 8 bytes to pack into it" => bytes::pack_bits,
    x_f5 "X\"F5\"" 2 "byte, the 8 bytes to unpack it into" => bytes::unpack_bits,

    cbl_check_file_exist "CBL_CHECK_FILE_EXIST" 2 "name, size and time" => paths::check_exists,
    c_fileinfo "C$FILEINFO" 2 "name, size and time" => paths::file_info,
    cbl_copy_file "CBL_COPY_FILE" 2 "from, to" => paths::copy,
    c_copy "C$COPY" 2 "from, to" => |call| if paths::copy(call) == 0 { 0 } else { paths::FAILED },
    cbl_delete_file "CBL_DELETE_FILE" 1 "name" => paths::delete,
    c_delete "C$DELETE" 1 "name" => paths::delete,
    cbl_rename_file "CBL_RENAME_FILE" 2 "from, to" => paths::rename,

    cbl_create_dir "CBL_CREATE_DIR" 1 "name" => folders::create,
    c_makedir "C$MAKEDIR" 1 "name" => folders::create,
    cbl_delete_dir "CBL_DELETE_DIR" 1 "name" => folders::delete,
    cbl_change_dir "CBL_CHANGE_DIR" 1 "name" => folders::change,
    c_chdir "C$CHDIR" 2 "name, result" => folders::change,
    cbl_get_current_dir "CBL_GET_CURRENT_DIR" 3 "0, length, buffer" => folders::current,

    cbl_open_file "CBL_OPEN_FILE" 5 "name, access, 0, 0, handle" => |call| streams::open(call, false),
    cbl_create_file "CBL_CREATE_FILE" 5 "name, access, 0, 0, handle" => |call| streams::open(call, true),
    cbl_read_file "CBL_READ_FILE" 5 "handle, offset, length, flags, buffer" => streams::read,
    cbl_write_file "CBL_WRITE_FILE" 5 "handle, offset, length, flags, buffer" => streams::write,
    cbl_flush_file "CBL_FLUSH_FILE" 1 "handle" => streams::flush,
    cbl_close_file "CBL_CLOSE_FILE" 1 "handle" => streams::close,

    cbl_get_scr_size "CBL_GET_SCR_SIZE" 2 "lines, columns" => screens::size,
    cbl_get_csr_pos "CBL_GET_CSR_POS" 1 "line and column" => screens::get_cursor,
    cbl_set_csr_pos "CBL_SET_CSR_POS" 1 "line and column" => screens::set_cursor,
    cbl_clear_scr "CBL_CLEAR_SCR" 0 "no arguments that count" => screens::clear,
    cbl_read_kbd_char "CBL_READ_KBD_CHAR" 1 "character" => screens::read_key,
    cbl_read_scr_chars "CBL_READ_SCR_CHARS" 3 "line and column, text, length" => screens::read,
    cbl_write_scr_chars "CBL_WRITE_SCR_CHARS" 3 "line and column, text, length" => screens::write,
    x_e4 "X\"E4\"" 0 "no arguments" => screens::clear,
    x_e5 "X\"E5\"" 0 "no arguments" => screens::bell,
    w_forget "W$FORGET" 0 "no arguments" => screens::forget,
    c_rerr "C$RERR" 1 "status" => process::file_failure,
    c_exitinfo "C$EXITINFO" 1 "message, reason, exit status, signal" => process::exit_info,
    c_narg "C$NARG" 1 "count" => process::argument_count,
    c_paramsize "C$PARAMSIZE" 1 "position" => process::argument_size,
    c_calledby "C$CALLEDBY" 1 "name" => process::called_by,
    c_getpid "C$GETPID" 0 "no arguments" => |_| std::process::id().into(),
    c_sleep "C$SLEEP" 1 "seconds" => |call| process::sleep(call, 1_000_000_000),
    cbl_gc_nanosleep "CBL_GC_NANOSLEEP" 1 "nanoseconds" => |call| process::sleep(call, 1),
    cbl_oc_nanosleep "CBL_OC_NANOSLEEP" 1 "nanoseconds" => |call| process::sleep(call, 1),
    cee3abd "CEE3ABD" 0 "abend code, clean-up" => environment::abend,
    ceedays "CEEDAYS" 3 "date, picture, Lilian day, feedback" => environment::days,
    ceedate "CEEDATE" 3 "Lilian day, picture, text, feedback" => environment::date,
    ceedatm "CEEDATM" 3 "Lilian seconds, picture, text, feedback" => environment::timestamp,
    ceeloct "CEELOCT" 3 "Lilian day, Lilian seconds, text, feedback" => environment::local_time,
    ceegmt "CEEGMT" 2 "Lilian day, Lilian seconds, feedback" => environment::universal_time,
    cbl_error_proc "CBL_ERROR_PROC" 2 "action, pointer" => process::error_procedure,
    cbl_exit_proc "CBL_EXIT_PROC" 2 "action, pointer and priority" => process::exit_procedure,
    dsntiar "DSNTIAR" 3 "SQLCA, message area, line length" => db2::format_message,
    system "SYSTEM" 1 "command" => process::system,
    x_91 "X\"91\"" 2 "result, function, parameter" => process::by_number,
    cbl_gc_getopt "CBL_GC_GETOPT" 6 "short, long, index, long only, option, value" => options::next,
    cbl_oc_getopt "CBL_OC_GETOPT" 6 "short, long, index, long only, option, value" => options::next,
}
