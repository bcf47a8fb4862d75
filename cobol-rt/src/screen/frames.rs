//! Lines, boxes and shadows, drawn with characters.

use super::image::{Area, characters};
use super::options::Flag;
use super::{Cell, Image, Options, Style};

/// The piece of a line that has each set of arms: 1 for up, 2 for down, 4 for left and 8 for right.
const PIECES: [char; 16] = [' ', '│', '│', '│', '─', '┘', '┐', '┤', '─', '└', '┌', '├', '─', '┴', '┬', '┼'];

impl Image {
    /// Draws the edge of an area, which is a line if it is one cell thick. `joins` lets it meet the lines that it crosses.
    pub(super) fn frame(&mut self, area: Area, options: &Options, style: Style, joins: bool) {
        let (bottom, right) = (area.top + area.lines - 1, area.left + area.columns - 1);
        let sides = area.rows().flat_map(|line| [(line, area.left), (line, right)]);
        for (line, column) in sides.chain((area.left..=right).flat_map(|column| [(area.top, column), (bottom, column)]))
        {
            let (is_side, is_end) = ([area.left, right].contains(&column), [area.top, bottom].contains(&line));
            let arms = [
                is_side && line > area.top,
                is_side && line < bottom,
                is_end && column > area.left,
                is_end && column < right,
            ];
            let own = (0..).zip(arms).map(|(bit, has)| usize::from(has) << bit).sum::<usize>();
            let old = self
                .get((line, column))
                .filter(|_| joins)
                .and_then(|old| PIECES.iter().rposition(|&it| it == old.character));
            self.put((line, column), Cell { character: PIECES[(own | old.unwrap_or(0)).max(1)], style });
        }
        for title in options.titles.iter().filter(|_| area.columns > 2) {
            let text: Vec<char> = characters(&title.text).into_iter().take(area.columns as usize - 2).collect();
            let start = area.left + 1 + title.side.before(area.columns - 2 - text.len() as i64);
            for (column, character) in (start..).zip(text) {
                self.put((if title.is_below { bottom } else { area.top }, column), Cell { character, style });
            }
        }
    }

    /// Draws what lies around a window: its box and its shadow.
    pub(super) fn decorate(&mut self, inside: Area, options: &Options, style: Style, joins: bool) {
        let area = inside.grown(options.has(Flag::Boxed).into());
        if options.has(Flag::Shadow) {
            let (below, beside) = (area.top + area.lines, area.left + area.columns);
            for place in
                (area.left + 1..=beside).map(|it| (below, it)).chain((area.top + 1..below).map(|it| (it, beside)))
            {
                let style = Style { foreground: Some(8), background: Some(0), ..Style::default() };
                self.put(place, Cell { style, ..self.get(place).unwrap_or(Cell::blank(style)) });
            }
        }
        if options.has(Flag::Boxed) {
            self.frame(area, options, style, joins);
        }
    }
}
