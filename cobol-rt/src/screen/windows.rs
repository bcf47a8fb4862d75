//! Subwindows, floating windows, lines and boxes.
//!
//! A handle is a number. A program may keep it in a numeric item, or as digits in text.

use super::desk::{Covered, Layer, MAIN, Window};
use super::image::{Area, characters};
use super::keyboard::wait_for_key;
use super::options::{Flag, handle_in};
use super::session::{MOST, state};
use super::{Image, Key, Options, Style, at, display, here};
use crate::{Alphanumeric, Numeric, Run, Show, TextBuf};

/// The area that `options` describe within `outer`. It reaches to the edges unless they give a size.
fn area_in(outer: Area, options: &Options) -> Area {
    let (line, column) = (options.line.clamp(1, outer.lines) - 1, options.column.clamp(1, outer.columns) - 1);
    let fitted = |wanted: Option<i64>, room: i64| wanted.unwrap_or(room).min(room);
    let (lines, columns) = (fitted(options.lines, outer.lines - line), fitted(options.size, outer.columns - column));
    Area { top: outer.top + line, left: outer.left + column, lines, columns }
}

fn window_of(run: &Run, area: Area, options: &Options) -> Window {
    let (no_scroll, no_wrap) =
        (options.has(Flag::NoScroll) || run.is_off("SCROLL"), options.has(Flag::NoWrap) || run.is_off("WRAP"));
    Window { area, style: options.style, cursor: (0, 0), no_scroll, no_wrap, frame: None }
}

/// `DISPLAY WINDOW`: makes a part of the current main or floating window the one that positions count from.
/// Gives the handle of a pop-up window.
#[track_caller]
pub fn open_window(run: &Run, options: Options) -> u64 {
    let mut window = window_of(run, Area::default(), &options);
    let mut state = state(run);
    let is_cleared = options.has(Flag::BlankScreen) || options.has(Flag::Boxed) || options.style.reverse;
    if is_cleared && !options.has(Flag::PopUp) {
        super::session::sure(state.keep());
    }
    let handle = state.desk.new_handle();
    let layer = state.desk.layer(&options);
    window.area = area_in(layer.image.area(), &options);
    window.style = options.style.over(Style { reverse: false, ..layer.window.style });
    window.frame = options.has(Flag::Boxed).then(|| options.clone());
    if options.has(Flag::PopUp) {
        let margin = i64::from(options.has(Flag::Boxed)) + i64::from(options.has(Flag::Shadow));
        let cells = window.area.grown(margin).places().filter_map(|place| Some((place, layer.image.get(place)?)));
        layer.covered.push(Covered { handle, window: layer.window.clone(), cells: cells.collect() });
    }
    if is_cleared {
        layer.image.fill(window.area, window.style);
    }
    layer.image.decorate(window.area, &options, window.style, !options.has(Flag::PopUp));
    layer.window = window;
    state.displayed();
    handle
}

/// `DISPLAY FLOATING WINDOW`: a window with contents of its own, which becomes the current one. Gives its handle.
/// Without a position, it lies in the middle of its parent.
#[track_caller]
pub fn float_window(run: &Run, mut options: Options) -> u64 {
    let mut window = window_of(run, Area::default(), &options);
    let mut state = state(run);
    let (handle, current) = (state.desk.new_handle(), state.desk.current);
    let whole = state.desk.layers[0].image.area();
    let parent = state.desk.layer(&options);
    let outer = parent.image.area();
    let (lines, columns) = (options.lines.unwrap_or(outer.lines), options.size.unwrap_or(outer.columns));
    let (lines, columns) = (lines.min(whole.lines), columns.min(whole.columns));
    let start = |wanted: i64, room: i64| if wanted > 0 { wanted - 1 } else { room / 2 };
    let top = (parent.corner.0 + start(options.line, outer.lines - lines)).clamp(0, whole.lines - lines);
    let left = (parent.corner.1 + start(options.column, outer.columns - columns)).clamp(0, whole.columns - columns);
    options.style = options.style.over(Style { reverse: false, ..parent.window.style });
    let mut layer = Layer::new(handle, lines as usize, columns as usize);
    (window.area, window.style) = (layer.image.area(), options.style);
    layer.image.fill(window.area, window.style);
    let is_boxed = options.has(Flag::Boxed) || !options.titles.is_empty();
    let look = options.with(Flag::Boxed, is_boxed);
    state.desk.layers.push(Layer { parent: current, corner: (top, left), window, look, ..layer });
    state.desk.current = handle;
    state.displayed();
    handle
}

/// `CLOSE WINDOW` and `DESTROY`: removes a pop-up or a floating window. Any other handle changes nothing.
#[track_caller]
pub fn close_window(run: &Run, handle: impl Show) {
    close(run, handle_in(handle), true);
}

/// `CLOSE WINDOW WITH NO DISPLAY`: the same, but a pop-up window stays to be seen.
#[track_caller]
pub fn forget_window(run: &Run, handle: impl Show) {
    close(run, handle_in(handle), false);
}

#[track_caller]
fn close(run: &Run, handle: u64, restores: bool) {
    let mut state = state(run);
    super::session::sure(state.keep());
    let desk = &mut state.desk;
    if let Some(layer) = desk.find(handle).filter(|&index| index > 0).map(|index| desk.layers.remove(index))
        && desk.current == handle
    {
        desk.current = desk.find(layer.parent).map_or(MAIN, |_| layer.parent);
    }
    for layer in &mut desk.layers {
        if let Some(index) = layer.covered.iter().position(|covered| covered.handle == handle) {
            let covered = layer.covered.remove(index);
            covered.cells.into_iter().filter(|_| restores).for_each(|(place, cell)| layer.image.put(place, cell));
            layer.window = covered.window;
        }
    }
    super::session::sure(state.show(None));
}

/// `SET INPUT WINDOW` and `SET OUTPUT WINDOW`: makes a floating window the current one. `raises` puts it on top.
#[track_caller]
pub fn select_window(run: &Run, handle: impl Show, raises: impl Numeric) {
    let mut state = state(run);
    let Some(index) = state.desk.find(handle_in(handle)) else { return };
    state.desk.current = state.desk.layers[index].handle;
    if raises.int() != 0 && index > 0 {
        state.desk.layers[index..].rotate_left(1);
        state.displayed();
    }
}

/// The handle of the current main or floating window.
pub fn current_window(run: &Run) -> u64 {
    state(run).desk.current
}

/// `MODIFY`: gives a floating window the position, size and title that `options` have. Tells whether that size fits.
#[track_caller]
pub fn modify_window(run: &Run, options: Options) -> bool {
    let mut state = state(run);
    let (whole, parent) = (state.desk.layers[0].image.area(), state.desk.layer(&options).parent);
    let origin = state.desk.layer(&Options { window: Some(parent), ..here() }).corner;
    let layer = state.desk.layer(&options);
    let old = layer.image.area();
    let (lines, columns) = (options.lines.unwrap_or(old.lines), options.size.unwrap_or(old.columns));
    let fits = lines <= whole.lines && columns <= whole.columns;
    if !options.titles.is_empty() {
        layer.look.titles.clone_from(&options.titles);
    }
    if fits && layer.handle != MAIN {
        let mut image = Image::new(lines as usize, columns as usize);
        image.fill(image.area(), layer.look.style);
        old.places().zip(layer.image.rows().flatten()).for_each(|(place, cell)| image.put(place, *cell));
        if image.area() != old {
            (layer.window.area, layer.window.cursor) = (image.area(), (0, 0));
        }
        let moved = |wanted: i64, origin: i64, now: i64| if wanted > 0 { origin + wanted - 1 } else { now };
        layer.corner.0 = moved(options.line, origin.0, layer.corner.0).clamp(0, whole.lines - lines);
        layer.corner.1 = moved(options.column, origin.1, layer.corner.1).clamp(0, whole.columns - columns);
        layer.image = image;
    }
    state.displayed();
    fits
}

fn corner(run: &Run, options: &Options) -> (i64, i64) {
    let desk = &mut state(run).desk;
    let (corner, parent) = (desk.layer(options).corner, desk.layer(options).parent);
    let origin = desk.find(parent).map_or((0, 0), |index| desk.layers[index].corner);
    (corner.0 - origin.0 + 1, corner.1 - origin.1 + 1)
}

/// `INQUIRE`: the line of a window in its parent.
pub fn window_line(run: &Run, options: Options) -> i64 {
    corner(run, &options).0
}

/// `INQUIRE`: the column of a window in its parent.
pub fn window_column(run: &Run, options: Options) -> i64 {
    corner(run, &options).1
}

/// `INQUIRE`: the number of lines of a window.
pub fn window_lines(run: &Run, options: Options) -> usize {
    state(run).desk.layer(&options).image.size().0
}

/// `INQUIRE`: the number of columns of a window.
pub fn window_size(run: &Run, options: Options) -> usize {
    state(run).desk.layer(&options).image.size().1
}

/// `INQUIRE`: the title of a window.
pub fn window_title(run: &Run, options: Options) -> TextBuf {
    state(run).desk.layer(&options).look.titles.first().map_or(&[][..], |title| &title.text).into()
}

/// `DISPLAY UPON WINDOW TITLE`: replaces the title on that line of the current subwindow's box.
#[track_caller]
pub fn set_title(run: &Run, options: Options) {
    let mut state = state(run);
    let Layer { window, image, .. } = state.desk.layer(&options);
    if let Some((frame, title)) = window.frame.as_mut().zip(options.titles.first()) {
        frame.titles.retain(|old| old.is_below != title.is_below);
        frame.titles.push(title.clone());
        image.frame(window.area.grown(1), frame, window.style, true);
    }
    state.displayed();
}

/// `DISPLAY SCREEN SIZE`: clears the screen and gives it this many columns. Tells whether the device has them.
#[track_caller]
pub fn resize(run: &Run, columns: impl Numeric) -> bool {
    reshape(run, None, Some(columns.int()))
}

/// `DISPLAY SCREEN LINES`: like [`resize`], for the lines.
#[track_caller]
pub fn set_lines(run: &Run, lines: impl Numeric) -> bool {
    reshape(run, Some(lines.int()), None)
}

#[track_caller]
fn reshape(run: &Run, lines: Option<i64>, columns: Option<i64>) -> bool {
    let mut state = state(run);
    let most = state.device.as_ref().map_or((MOST, MOST), |device| device.size());
    let old = state.desk.layers[0].image.size();
    let within = |wanted: Option<i64>, old: usize, most: usize| {
        wanted.map_or(Some(old), |wanted| usize::try_from(wanted).ok().filter(|wanted| (1..=most).contains(wanted)))
    };
    let Some((lines, columns)) = within(lines, old.0, most.0).zip(within(columns, old.1, most.1)) else { return false };
    super::session::sure(state.keep());
    state.desk.layers[0] = Layer::new(MAIN, lines, columns);
    state.displayed();
    true
}

/// `DISPLAY BOX`.
#[track_caller]
pub fn draw_box(run: &Run, options: Options) {
    let mut state = state(run);
    let layer = state.desk.layer(&options);
    layer.image.frame(area_in(layer.window.area, &options), &options, options.style.over(layer.window.style), true);
    state.displayed();
}

/// `DISPLAY LINE`: down if the options give lines, and else across.
#[track_caller]
pub fn draw_line(run: &Run, options: Options) {
    draw_box(run, if options.lines.is_some() { options.size(1) } else { options.lines(1) });
}

/// `DISPLAY MESSAGE BOX`. `kind` is 1 for OK, 2 for yes and no, 3 for OK and cancel, and 4 for yes, no and cancel.
/// The answer, like `usual`, is 1 for OK or yes, 2 for no and 3 for cancel.
#[track_caller]
pub fn message_box(
    run: &mut Run,
    options: Options,
    text: impl Alphanumeric,
    kind: impl Numeric,
    usual: impl Numeric,
) -> i64 {
    let buttons: &[(&str, i64)] = match kind.int() {
        2 => &[("Yes", 1), ("No", 2)],
        3 => &[("OK", 1), ("Cancel", 3)],
        4 => &[("Yes", 1), ("No", 2), ("Cancel", 3)],
        _ => &[("OK", 1)],
    };
    let room = state(run).desk.layers[0].image.size().1.saturating_sub(6).max(1);
    let lines = text.characters().split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii_end);
    let lines: Vec<Vec<char>> = lines.map(characters).collect();
    let lines = lines.iter().flat_map(|line| line.chunks(room).chain(line.is_empty().then_some(&line[..])));
    let lines: Vec<&[char]> = lines.collect();
    let width = lines.iter().map(|line| line.len()).fold(buttons.len() * 9, usize::max) + 2;
    let look = Options { window: Some(MAIN), ..options };
    let window = float_window(run, look.boxed().lines(lines.len() + 2).size(width));
    (1..).zip(&lines).for_each(|(number, line)| display(run, at(number, 2), String::from_iter(*line).as_str()));
    let usual = usual.int();
    let mut chosen = buttons.iter().position(|button| button.1 == usual).unwrap_or(0);
    let answer = loop {
        for (index, button) in buttons.iter().enumerate() {
            let place = at(lines.len() + 2, 2 + 9 * index);
            display(run, if index == chosen { place.reverse() } else { place }, ("[", button.0, "]"));
        }
        let is_for = |letter: char, name: &str| name.starts_with(letter.to_ascii_uppercase());
        match wait_for_key(run, (-1, -1), &here()).unwrap_or(Key::Enter) {
            Key::Enter | Key::EndOfInput | Key::Character(' ') => break buttons[chosen].1,
            Key::Escape => break buttons[buttons.len() - 1].1,
            Key::Tab | Key::Right => chosen = (chosen + 1) % buttons.len(),
            Key::BackTab | Key::Left => chosen = (chosen + buttons.len() - 1) % buttons.len(),
            Key::Character(letter) if let Some(button) = buttons.iter().find(|it| is_for(letter, it.0)) => {
                break button.1;
            }
            _ => state(run).bell(),
        }
    };
    close(run, window, true);
    answer
}
