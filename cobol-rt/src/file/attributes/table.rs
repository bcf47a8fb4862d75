//! The attributes that there are.

/// What an attribute holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Values {
    /// Any text.
    Text,
    /// An integer of up to eight digits.
    Number,
    /// One of these words. The first is the default.
    Mnemonics(&'static str),
}

/// When an attribute can be changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Changes {
    /// It only reports.
    Never,
    /// While the file is closed.
    Closed,
    /// At any time.
    Always,
}

const FLAG: Values = Values::Mnemonics("FALSE TRUE");

/// The values of the attribute called `name`, and when it can be changed.
pub fn described(name: &str) -> Option<(Values, Changes)> {
    use Changes::{Always, Closed, Never};
    use Values::{Mnemonics, Number, Text};
    Some(match name {
        "TITLE" | "FAMILYNAME" | "INTNAME" | "SERIALNO" | "MYNAME" | "YOURNAME" => (Text, Closed),
        "AREALENGTH" | "AREAS" | "BLOCKSIZE" | "BUFFERS" | "FILESECTION" | "FRAMESIZE" | "MAXCENSUS" | "MAXRECSIZE"
        | "MAXSTATIONS" | "MAXSUBFILES" | "MINRECSIZE" | "SAVEFACTOR" | "VOLUMEINDEX" => (Number, Closed),
        "LASTSTATION" => (Number, Always),
        "BLOCK" | "CENSUS" | "CHANGEDSUBFILE" | "CREATIONDATE" | "CURRENTBLOCK" | "LASTRECORD" | "LASTSUBFILE"
        | "NEXTRECORD" | "RECORD" | "USEDATE" => (Number, Never),
        "ATTERR" | "OPEN" | "CHANGEEVENT" | "INPUTEVENT" | "OUTPUTEVENT" => (FLAG, Never),
        "FILESTATE" => (
            Mnemonics(
                "CLOSED OFFERED OPENED DEACTIVATED DEACTIVATIONPENDING CLOSEPENDING AWAITINGHOST BLOCKED SHUTTINGDOWN",
            ),
            Never,
        ),
        "SUBFILERROR" => (Mnemonics("NOERROR NOBUFFER DISCONNECTED DATALOST NOFILEFOUND UNREACHABLEHOST"), Never),
        "AUDITED" | "DEPENDENTSPECS" | "FLEXIBLE" | "NEWFILE" | "OPTIONAL" | "TRANSLATING" | "UPDATEFILE"
        | "USERBACKUPNAME" => (FLAG, Closed),
        "BACKUPKIND" => (Mnemonics("DONTCARE DISK TAPE"), Closed),
        "BACKUPPERMITTED" => (Mnemonics("DONTCARE DONTBACKUP MUSTBACKUP"), Closed),
        "BLOCKSTRUCTURE" => (Mnemonics("FIXED VARIABLE"), Closed),
        "DENSITY" => (Mnemonics("BPI1600 BPI200 BPI556 BPI800 BPI6250"), Closed),
        "DIRECTION" => (Mnemonics("FORWARD REVERSE"), Closed),
        "EXTMODE" => (Mnemonics("EBCDIC ASCII"), Closed),
        "FILEKIND" => (Mnemonics("DATA"), Always),
        "KIND" => (Mnemonics("DISK PRINTER PUNCH READER READER80 ODT TAPE TAPEPE TAPE9 QUEUE REMOTE PORT"), Closed),
        "LABEL" => (Mnemonics("STANDARD OMITTED EBCDICLABEL ASCIILABEL"), Closed),
        "MYUSE" => (Mnemonics("IO IN OUT"), Closed),
        "OTHERUSE" => (Mnemonics("IO IN OUT SECURED"), Closed),
        "PARITY" => (Mnemonics("ODD EVEN"), Closed),
        "PRINTDISPOSITION" => (Mnemonics("EOJ CLOSE DONTPRINT"), Closed),
        "SECURITYTYPE" => (Mnemonics("PUBLIC PRIVATE"), Closed),
        "TRANSLATE" => (Mnemonics("NOSOFT FORCESOFT"), Closed),
        _ => return None,
    })
}

impl Values {
    /// Whether an attribute of this kind can have the value.
    pub fn allow(self, value: &str) -> bool {
        match self {
            Self::Text => true,
            Self::Number => value.parse::<u32>().is_ok_and(|number| number < 100_000_000),
            Self::Mnemonics(words) => words.split(' ').any(|word| word == value),
        }
    }

    pub(super) fn default_value(self) -> &'static str {
        match self {
            Self::Text => "",
            Self::Number => "0",
            Self::Mnemonics(words) => words.split(' ').next().unwrap_or(words),
        }
    }
}
