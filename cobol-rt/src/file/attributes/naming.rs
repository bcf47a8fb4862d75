//! OPEN and CLOSE by attributes. A new disk file is written under a temporary name, and gets its own at CLOSE.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use super::{Attributes, Phrase};
use crate::file::description::{Description, Lengths, Organization};
use crate::file::error::{Attempt, Failure};
use crate::file::names::{path_of, suffixed};
use crate::file::state::{Open, State};
use crate::file::{Closing, File, FileSystem, Host, Mode, Status};

/// How long to wait before a lock is tried again.
const PAUSE: Duration = Duration::from_millis(50);

#[derive(Clone)]
pub(super) struct Place {
    system: Arc<dyn FileSystem>,
    path: PathBuf,
}

pub(super) struct NewFile {
    place: Place,
    temporary: PathBuf,
}

impl NewFile {
    fn beside(place: &Place) -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let suffix = format!(".{}-{}.new", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
        Self { place: place.clone(), temporary: suffixed(&place.path, &suffix) }
    }

    fn save(self) -> Attempt<()> {
        Ok(self.place.system.rename(&self.temporary, &self.place.path)?)
    }
}

impl Attributes {
    pub(super) fn internal_name<'a>(&'a self, description: &'a Description) -> &'a str {
        self.values.get("INTNAME").map_or(&description.name, |name| name)
    }

    /// The file's name and its family, from a title of the form `(user)/B/C ON A`.
    pub(super) fn title(&self, description: &Description) -> (String, String) {
        let title = self.values.get("TITLE").map_or(self.internal_name(description), |title| title).trim();
        let owned = title.strip_prefix('(').and_then(|rest| rest.split_once(')'));
        let title = owned.map_or(title, |(_, rest)| rest.trim_start_matches('/'));
        let (name, family) = title.split_once(" ON ").unwrap_or((title, self.get("FAMILYNAME")));
        (name.trim().into(), family.trim().into())
    }

    /// Makes the description say what the attributes do.
    fn apply(&self, description: &mut Description) {
        if matches!(description.organization, Organization::Sequential | Organization::LineSequential) {
            let has_lines = matches!(self.get("KIND"), "PRINTER" | "PUNCH" | "READER" | "READER80");
            description.organization = if has_lines { Organization::LineSequential } else { Organization::Sequential };
            let most = self.number("MAXRECSIZE").unwrap_or(description.lengths.most);
            let least = self.number("MINRECSIZE").or(description.lengths.vary().then_some(description.lengths.least));
            let varies = self.get("BLOCKSTRUCTURE") == "VARIABLE";
            description.lengths = Lengths::fixed(most).varying_from(if varies { least.unwrap_or(1) } else { most });
        }
        (description.is_counted, description.is_ascii) = (true, self.get("EXTMODE") == "ASCII");
        description.is_optional = self.values.get("OPTIONAL").map_or(description.is_optional, |value| value == "TRUE");
    }
}

impl File {
    pub(in crate::file) fn open_by_attributes(&self, host: &mut impl Host, mode: Mode) -> Attempt<(Open, Status)> {
        let (name, family, phrase, is_alone, is_reversed, is_private, is_new) = {
            let state = &mut *self.state();
            let attributes = state.attributes.get_or_insert_default();
            attributes.apply(&mut state.description);
            let (name, family) = attributes.title(&state.description);
            let is = |name, value| attributes.get(name) == value;
            if is("MYUSE", "IN") && mode.writes() || is("MYUSE", "OUT") && mode == Mode::Input {
                return Err(Failure::because(Status::DENIED, "its MYUSE does not allow that"));
            }
            let is_new = mode == Mode::Output || mode == Mode::InputOutput && is("NEWFILE", "TRUE");
            let (is_alone, is_reversed) = (is("OTHERUSE", "SECURED"), is("DIRECTION", "REVERSE"));
            (name, family, attributes.phrase, is_alone, is_reversed, is("SECURITYTYPE", "PRIVATE"), is_new)
        };
        if self.state().attributes.as_ref().is_some_and(|attributes| attributes.get("KIND") == "PORT") {
            return Ok((self.open_port(host, mode, name)?, Status::SUCCESS));
        }
        if self.state().attributes.as_ref().is_some_and(|attributes| attributes.has_messages()) {
            return Ok((self.open_messages(host, mode, name), Status::SUCCESS));
        }
        let system = host.file_system();
        let has_family = path_of(host, family.as_bytes()).is_ok_and(|folder| system.has_folder(&folder));
        let path = path_of(host, if has_family { format!("{family}/{name}") } else { name.clone() }.as_bytes())?;
        if let Some(folder) = path.parent().filter(|folder| is_new && name.contains('/') && !system.has_folder(folder))
        {
            system.create_folder(folder)?;
        }
        let place = Place { path: system.resolve(&path), system: system.clone() };
        let is_whole = system.can_replace(&path);
        let actual = self.state().route(place, mode, is_new && is_whole)?.unwrap_or_else(|| path.clone());
        let waits = phrase == Some(Phrase::Locked);
        let opened = loop {
            let attempt = self.open_path(host, mode, actual.clone(), name.as_bytes(), is_new);
            let attempt = attempt.and_then(|(open, status)| match &open.claim {
                Some(claim)
                    if (waits || is_alone) && !claim.arbiter.admit(crate::file::sharing::Terms::usual(true))? =>
                {
                    Err(Status::IN_USE.into())
                }
                _ => Ok((open, status)),
            });
            match attempt {
                Err(failure) if waits && failure.status == Status::IN_USE => std::thread::sleep(PAUSE),
                other => break other,
            }
        };
        let state = &mut *self.state();
        state.path = Some(path.into());
        let (mut open, status) = opened.map_err(|failure| {
            state.attributes.iter_mut().filter(|_| is_new).for_each(|attributes| attributes.new_file = None);
            let is_absent =
                phrase == Some(Phrase::Available) && matches!(failure.status, Status::NOT_FOUND | Status::IN_USE);
            if is_absent { Status::NOT_AVAILABLE.into() } else { failure }
        })?;
        if is_new && is_private && is_whole {
            system.make_private(&actual)?;
        }
        if is_reversed && mode == Mode::Input && status != Status::ABSENT {
            open.records.reverse()?;
        }
        Ok((open, status))
    }
}

impl State {
    /// Notes where the file belongs, and gives its temporary name if it has one.
    fn route(&mut self, place: Place, mode: Mode, is_new: bool) -> Attempt<Option<PathBuf>> {
        let is_named_late = matches!(self.description.organization, Organization::Sequential | Organization::Relative);
        let attributes = self.attributes.get_or_insert_default();
        attributes.new_file.take_if(|kept| kept.place.path != place.path).map_or(Ok(()), NewFile::save)?;
        attributes.is_crunched &= !is_new && attributes.place.as_ref().is_some_and(|last| last.path == place.path);
        if attributes.is_crunched && mode == Mode::Extend {
            return Err(Failure::because(Status::DENIED, "it was closed with CRUNCH"));
        }
        if is_new && is_named_late && attributes.get("KIND") == "DISK" {
            attributes.new_file.get_or_insert_with(|| NewFile::beside(&place));
        }
        attributes.place = Some(place);
        Ok(attributes.new_file.as_ref().map(|new| new.temporary.clone()))
    }

    /// What the next CLOSE does if it says nothing itself.
    pub(in crate::file) fn next_closing(&mut self) -> Option<Closing> {
        self.attributes.as_mut()?.sort_closings[usize::from(self.last_mode == Some(Mode::Output))].take()
    }

    /// Saves, keeps or discards a file that has just been closed.
    pub(in crate::file) fn dispose(&mut self, closing: Option<Closing>) -> Attempt<()> {
        let Some(attributes) = &mut self.attributes else { return Ok(()) };
        (attributes.queue, attributes.port) = (None, None);
        attributes.is_crunched |= closing == Some(Closing::Crunch);
        let Some(closing @ (Closing::Save | Closing::Lock | Closing::Crunch | Closing::Release | Closing::Purge)) =
            closing
        else {
            return Ok(());
        };
        match (closing, attributes.new_file.take(), &attributes.place) {
            (Closing::Release | Closing::Purge, Some(new), _) => Ok(new.place.system.remove(&new.temporary)?),
            (_, Some(new), _) => new.save(),
            (Closing::Purge, None, Some(Place { system, path }))
                if system.can_replace(path) && system.facts(path).is_ok() =>
            {
                Ok(system.remove(path)?)
            }
            _ => Ok(()),
        }
    }
}
