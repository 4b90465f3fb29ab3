//! Finds both sides of a market in one grid, and gives each a grid of its own.

use rustc_hash::FxHashMap;

use crate::scenario::import::cells::{self, rank_pair};
use crate::scenario::import::grid::{Grid, GridRow, Origin};
use crate::scenario::import::headings;
use crate::scenario::import::table::numbers::{Order, order_of};

/// How far down a list is looked for, before the grid is taken to have one side.
const TOP: usize = 20;

/// Each side's grid, with a name for messages.
pub type Sides = [(String, Grid); 2];

pub fn split(grid: &Grid) -> Option<Sides> {
    let by_lists = |names: usize| {
        let mentions = mentions(grid, names)?;
        (names == 0).then(|| stacked(grid, &mentions)).flatten().or_else(|| labelled(grid, names, &mentions))
    };
    rank_pairs(grid).or_else(|| (0..2).find_map(by_lists))
}

/// Gale and Shapley's matrix: each cell holds the row's rank of the column, then the column's rank of the row.
fn rank_pairs(grid: &Grid) -> Option<Sides> {
    let has_pair = |row: &GridRow| grid.cells(*row).skip(1).any(|cell| rank_pair(cell).is_some());
    let first = grid.rows.iter().take(TOP).position(has_pair)?;
    let (top, rows) = (grid.rows[first.checked_sub(1)?], &grid.rows[first..]);
    let width = rows.iter().map(|row| row.width).max()?;
    // Lines of words have no cell in the corner.
    let columns: Vec<&str> = grid.cells(top).skip(usize::from(top.width == width)).collect();
    if rows.len() < 2 || columns.len() < 2 || columns.len() + 1 != width {
        return None;
    }
    let pair = |cell: &str| if cells::is_nothing(cell) { Some(None) } else { rank_pair(cell).map(Some) };
    let pairs = rows.iter().map(|&row| (1..width).map(|column| pair(grid.cell(row, column))).collect());
    let pairs: Vec<Vec<Option<[f64; 2]>>> = pairs.collect::<Option<_>>()?;
    let names = [Vec::from_iter(rows.iter().map(|&row| grid.cell(row, 0))), columns];
    if names.iter().flatten().any(|name| name.is_empty()) {
        return None;
    }
    let side = |side: usize| {
        // The titles stay with the first side, which reports them.
        let titles = grid.rows[..first - 1].iter().copied().filter(|_| side == 0);
        let mut ranks = grid.part(Some(top.line), titles)?;
        ranks.origin = Origin::Delimited;
        ranks.push(top.line, ["name"].iter().chain(&names[1 - side])).ok()?;
        for (owner, name) in names[side].iter().enumerate() {
            let cell = |other: usize| if side == 0 { pairs[owner][other] } else { pairs[other][owner] };
            let own: Vec<Option<f64>> = (0..names[1 - side].len()).map(|other| Some(cell(other)?[side])).collect();
            // Scores with decimal commas do not rank both ways.
            if order_of(&Vec::from_iter(own.iter().flatten().copied()), own.len()) > Order::Tied {
                return None;
            }
            let worded = own.iter().map(|rank| rank.map(|rank| format!("choice {rank}")).unwrap_or_default());
            ranks
                .push(rows[if side == 0 { owner } else { 0 }].line, [name.to_string()].into_iter().chain(worded))
                .ok()?;
        }
        Some(ranks)
    };
    Some([("doctors, by the first ranks".into(), side(0)?), ("hospitals, by the second".into(), side(1)?)])
}

/// Each row that lists another, with that other, if one of the first rows lists any.
fn mentions(grid: &Grid, names: usize) -> Option<Vec<[usize; 2]>> {
    let key = |cell: &str| (!cells::is_nothing(cell) && cells::number(cell).is_none()).then(|| cells::key(cell));
    let named = grid.rows.iter().enumerate().filter_map(|(at, &row)| Some((key(grid.cell(row, names))?, at)));
    let rows: FxHashMap<String, usize> = named.collect();
    let listed = |at: usize| {
        let cells = grid.cells(grid.rows[at]).skip(names + 1).filter_map(key);
        let parts = cells.flat_map(|cell| match rows.contains_key(&cell) {
            true => vec![cell],
            false => cells::ranking(&cell, &cells::SEPARATORS).concat(),
        });
        parts.filter_map(|name| rows.get(&name).copied()).map(move |other| [at, other])
    };
    (0..grid.rows.len().min(TOP)).flat_map(listed).next()?;
    Some((0..grid.rows.len()).flat_map(listed).collect())
}

/// Two tables that list each other, with a heading or a title between them.
fn stacked(grid: &Grid, mentions: &[[usize; 2]]) -> Option<Sides> {
    let upper_end = mentions.iter().map(|both| both[0].min(both[1])).max()? + 1;
    let lower_start = mentions.iter().map(|both| both[0].max(both[1])).min()?;
    let both_list = [true, false].map(|down| mentions.iter().any(|both| (both[0] < both[1]) == down));
    let is_heading = |&at: &usize| {
        let is_placed = |cell: &str| cells::is_about_choices(cell) || cells::rank(cell).is_some();
        grid.rows[at].width == 1 || grid.cells(grid.rows[at]).skip(1).any(is_placed)
    };
    // A row with only a name may be somebody with no list, so the first table must have a title too.
    let has_title = mentions.iter().flatten().all(|&at| at > 0);
    let cut = (upper_end..lower_start).find(is_heading).filter(|_| both_list == [true; 2] && has_title)?;
    let (upper, lower) = grid.rows.split_at(cut);
    let side = |rows: &[GridRow]| {
        let name =
            Some(grid.cell(rows[0], 0)).filter(|name| !name.is_empty()).map(|name| crate::text::message(name, 40));
        Some((name.unwrap_or_else(|| format!("from line {}", rows[0].line)), grid.part(None, rows.iter().copied())?))
    };
    let [upper, mut lower] = [side(upper)?, side(lower)?];
    if lower.0 == upper.0 {
        lower.0 += &format!(", from line {}", grid.rows[cut].line);
    }
    Some([upper, lower])
}

/// One table with a column that says which side each row is on.
fn labelled(grid: &Grid, names: usize, mentions: &[[usize; 2]]) -> Option<Sides> {
    let (above, rows) = grid.rows.split_at(mentions.iter().flatten().copied().min()?);
    // Capacities tell the sides apart later.
    let top = *above.last().filter(|&&top| !grid.cells(top).any(headings::is_about_capacity))?;
    let label = |row: GridRow, column: usize| cells::key(grid.cell(row, column));
    let is_side = |&column: &usize| {
        let labels = cells::keys(rows.iter().map(|&row| grid.cell(row, column)));
        let is_chosen = |at: usize| labels.contains(&label(grid.rows[at], names));
        labels.len() == 2
            && !labels.contains("")
            && mentions.iter().all(|&[at, other]| {
                !is_chosen(other) && label(grid.rows[at], column) != label(grid.rows[other], column)
            })
    };
    let column = (0..top.width.min(TOP)).filter(|&column| column != names).find(is_side)?;
    let (first, second): (Vec<GridRow>, _) =
        rows.iter().partition(|&&row| label(row, column) == label(rows[0], column));
    let side = |rows: Vec<GridRow>| {
        let name = crate::text::message(grid.cell(rows[0], column), 40);
        Some((name, grid.part(Some(top.line), above.iter().copied().chain(rows))?))
    };
    Some([side(first)?, side(second)?]).filter(|_| rows.len() > 3)
}
