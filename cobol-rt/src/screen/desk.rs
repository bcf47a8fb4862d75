//! The layers that make up an image: the main window and the floating ones, each with its subwindow.

use super::image::Area;
use super::options::Flag;
use super::{Cell, Image, Options, Style};

/// The part of a layer that positions count from, and its cursor.
#[derive(Clone, Debug, Default)]
pub(super) struct Window {
    pub area: Area,
    pub style: Style,
    /// Within the area, from 0.
    pub cursor: (i64, i64),
    pub no_scroll: bool,
    pub no_wrap: bool,
    /// How its box was drawn, if it has one.
    pub frame: Option<Options>,
}

/// What a pop-up window has covered.
pub(super) struct Covered {
    pub handle: u64,
    pub window: Window,
    pub cells: Vec<((i64, i64), Cell)>,
}

pub(super) struct Layer {
    pub handle: u64,
    /// The layer that was current when this one was made.
    pub parent: u64,
    /// Where it lies on the screen.
    pub corner: (i64, i64),
    pub image: Image,
    pub window: Window,
    pub covered: Vec<Covered>,
    /// What a floating window was made with.
    pub look: Options,
}

pub(super) struct Desk {
    /// From the bottom up. The first is the whole screen.
    pub layers: Vec<Layer>,
    pub current: u64,
    pub last_handle: u64,
}

pub(super) const MAIN: u64 = 1;

impl Style {
    /// This style where it says anything, and else `other`.
    pub(super) fn over(self, other: Self) -> Self {
        Self {
            foreground: self.foreground.or(other.foreground),
            background: self.background.or(other.background),
            highlight: self.highlight || other.highlight && !self.lowlight,
            lowlight: self.lowlight || other.lowlight && !self.highlight,
            reverse: self.reverse != other.reverse,
            ..self
        }
    }
}

impl Desk {
    pub fn new(lines: usize, columns: usize) -> Self {
        Self { layers: vec![Layer::new(MAIN, lines, columns)], current: MAIN, last_handle: MAIN }
    }

    pub fn find(&self, handle: u64) -> Option<usize> {
        self.layers.iter().position(|layer| layer.handle == handle)
    }

    /// The layer that `options` name, or else the current one.
    pub fn layer(&mut self, options: &Options) -> &mut Layer {
        let index = options.window.and_then(|handle| self.find(handle)).or(self.find(self.current));
        &mut self.layers[index.unwrap_or(0)]
    }

    pub fn new_handle(&mut self) -> u64 {
        self.last_handle += 1;
        self.last_handle
    }

    pub fn image(&self) -> Image {
        let mut image = self.layers[0].image.clone();
        for layer in &self.layers[1..] {
            let area = Area { top: layer.corner.0, left: layer.corner.1, ..layer.image.area() };
            image.decorate(area, &layer.look, layer.look.style, false);
            for (place, cell) in area.places().zip(layer.image.rows().flatten()) {
                image.put(place, *cell);
            }
        }
        image
    }
}

impl Layer {
    pub fn new(handle: u64, lines: usize, columns: usize) -> Self {
        let image = Image::new(lines, columns);
        let window = Window { area: image.area(), ..Window::default() };
        Self { handle, parent: MAIN, corner: (0, 0), image, window, covered: Vec::new(), look: Options::default() }
    }

    /// Where in the image a place of the window lies.
    pub fn placed(&self, (line, column): (i64, i64)) -> (i64, i64) {
        (self.window.area.top + line, self.window.area.left + column)
    }

    /// The place in the window that `options` name.
    pub fn place(&self, options: &Options) -> (i64, i64) {
        let is_below = options.has(Flag::NextLine) && options.column > 0 && !options.has(Flag::BlankScreen);
        let line = if options.line > 0 { options.line - 1 } else { self.window.cursor.0 + i64::from(is_below) };
        match options.column {
            ..=0 => (line, self.window.cursor.1),
            column => self.beyond((line, 0), column - 1),
        }
    }

    /// The place that lies `count` characters on.
    pub fn beyond(&self, (line, column): (i64, i64), count: i64) -> (i64, i64) {
        let columns = if self.window.no_wrap { i64::MAX } else { self.window.area.columns };
        (line + (column + count) / columns, (column + count) % columns)
    }

    /// Moves the cursor. A line below the window scrolls it by one.
    pub fn move_to(&mut self, (line, column): (i64, i64)) {
        let Window { area, style, no_scroll, .. } = self.window;
        if line >= area.lines && !no_scroll {
            self.image.scroll(area, 1, style);
        }
        self.window.cursor = (line.min(area.lines - 1), column);
    }

    /// Does what comes before any text: scrolling, moving the cursor and erasing. Gives the style of the text.
    pub fn prepare(&mut self, options: &Options) -> Style {
        self.window.style = options.lasting.over(self.window.style);
        let (area, style) = (self.window.area, options.style.over(self.window.style));
        if options.scroll != 0 {
            self.image.scroll(area, options.scroll, self.window.style);
        }
        if options.has(Flag::BlankScreen) {
            (self.window.style.foreground, self.window.style.background) = (style.foreground, style.background);
            self.image.fill(area, self.window.style);
            self.window.cursor = (0, 0);
        }
        self.move_to(self.place(options));
        let (line, column) = self.placed(self.window.cursor);
        let blank = Style { foreground: style.foreground, background: style.background, ..self.window.style };
        let row = Area { top: line, lines: 1, ..area };
        if options.has(Flag::BlankLine) {
            self.image.fill(row, blank);
        }
        if options.has(Flag::EraseLine) || options.has(Flag::EraseScreen) {
            self.image.fill(Area { left: column, columns: area.columns - self.window.cursor.1, ..row }, blank);
        }
        if options.has(Flag::EraseScreen) {
            self.image.fill(Area { top: line + 1, lines: area.rows().end - line - 1, ..area }, blank);
        }
        style
    }

    /// Puts a cell at a place of the window, if the window has it.
    pub fn put(&mut self, place: (i64, i64), cell: Cell) {
        if place.0 < self.window.area.lines && place.1 < self.window.area.columns {
            self.image.put(self.placed(place), cell);
        }
    }

    /// Writes at the cursor, and moves it on. The last cell of the window can be written without scrolling.
    pub fn write(&mut self, count: usize, mut cell: impl FnMut(usize, Cell) -> Cell) {
        for index in 0..count {
            self.move_to(self.beyond(self.window.cursor, 0));
            let old = self.image.get(self.placed(self.window.cursor)).unwrap_or(Cell::blank(self.window.style));
            self.put(self.window.cursor, cell(index, old));
            self.window.cursor.1 += 1;
        }
    }

    pub fn new_line(&mut self) {
        self.move_to((self.window.cursor.0 + 1, 0));
    }
}
