//! An edge's labels, stacked. Many of them stand in several columns.

use kurbo::{Size, Vec2};

use crate::draw::diagram::Label;
use crate::draw::text::{self, LINE_HEIGHT};

/// The rows of a column, until there are so many columns that the table would be flat.
const ROWS: usize = 12;
const COLUMN_GAP: f64 = 14.0;

pub(super) struct Table {
    pub(super) size: Size,
    /// Of each label, from the top left corner.
    pub(super) centres: Vec<Vec2>,
}

impl Table {
    pub(super) fn new(labels: &[Label]) -> Table {
        let most_rows = ROWS.max(2 * labels.len().isqrt());
        let rows = labels.len().div_ceil(labels.len().div_ceil(most_rows));
        let (mut centres, mut left) = (Vec::new(), 0.0);
        for column in labels.chunks(rows) {
            let width = column.iter().map(|label| text::width(&label.text)).fold(0.0, f64::max);
            let centre =
                |row: usize| Vec2::new(left + width / 2.0, (row as f64 + 0.5) * LINE_HEIGHT);
            centres.extend((0..column.len()).map(centre));
            left += width + COLUMN_GAP;
        }
        Table { size: Size::new(left - COLUMN_GAP, rows as f64 * LINE_HEIGHT), centres }
    }
}
