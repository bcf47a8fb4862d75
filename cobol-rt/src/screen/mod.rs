//! Text screens: `DISPLAY` and `ACCEPT` at a place, forms and windows.
//!
//! The run unit keeps an [`Image`] of the screen, and hands it to a [`Screen`] after each statement. That is the
//! process's terminal unless [`Run::with_screen`] gives another, such as a [`MemoryScreen`].
//!
//! ```
//! use cobol_rt::prelude::*;
//! use cobol_rt::screen::{Key, MemoryScreen};
//!
//! let user = MemoryScreen::new(24, 80);
//! user.type_text("ann");
//! user.press(Key::Enter);
//! let mut run = Run::new().with_screen(user.clone());
//! screen::display(&run, screen::at(2, 3).highlight(), "Name:");
//! let name = screen::accept(&mut run, screen::at(2, 9).upper(), "        ");
//! assert_eq!(name.trim_ascii_end(), b"ANN");
//! assert_eq!(user.image().line(2), "  Name: ANN");
//! ```

mod desk;
mod device;
mod editor;
mod ending;
mod facts;
mod form;
mod frames;
mod image;
mod keyboard;
mod options;
mod session;
mod terminal;
mod windows;
mod writing;

pub use device::{Key, MemoryScreen, Screen};
pub use editor::Entered;
pub use ending::{cursor, is_at_end, is_exception, key_code, status, status_keys};
pub use facts::{column, columns, has_input, line, lines, read, terminal_info};
pub use form::{Form, accept};
pub use image::{Cell, Image, Style};
pub(crate) use keyboard::character;
pub use options::{Options, at, columns_before, here, lines_before};
pub(crate) use session::Session;
pub use session::set_usual_lines;
pub(crate) use terminal::restore;
pub use windows::{
    close_window, current_window, draw_box, draw_line, float_window, forget_window, message_box, modify_window,
    open_window, resize, select_window, set_lines, set_title, window_column, window_line, window_lines, window_size,
    window_title,
};
pub use writing::{converted, display, restyle};

#[cfg(doc)]
use crate::Run;
