//! Excel workbooks. A sheet's row numbers serve as its lines.

use std::io::Cursor;

use calamine::{DataRef, ExcelDateTime, Reader as _, Xlsx};
use jiff::SignedDuration;
use jiff::civil::Date;

use crate::cells::cell::Cell;
use crate::error::{Error, Problem, listed, quoted};
use crate::grid::{Grid, RowStore};
use crate::layout::Layout;
use crate::limits;
use crate::settings::Reader;
use crate::source::Source;
use crate::table::Table;
use crate::time::{Moment, clock_time};

/// The sheet that was asked for, or the only one that holds a table.
pub(super) fn table(source: &Source, bytes: &[u8], reader: &Reader) -> Result<Table, Error> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(|error| damaged(source, &error))?;
    let mut sheets = workbook.sheet_names();
    let choose = |sheets: &[String]| {
        format!("choose one with --sheet: {}", listed(sheets.iter().map(String::as_str)))
    };
    if let Some(wanted) = &reader.sheet {
        let found =
            sheets.iter().find(|sheet| sheet.to_lowercase() == wanted.to_lowercase()).cloned();
        let missing = || {
            Error::Missing(
                Problem::new(&source.name, format!("there is no sheet {}", quoted(wanted)))
                    .help(choose(&sheets)),
            )
        };
        sheets = vec![found.ok_or_else(missing)?];
    }
    let (mut tables, mut failure) = (Vec::new(), None);
    for sheet in sheets {
        let layout = Layout::packed_in(Some(&format!("xlsx, sheet {}", quoted(&sheet))));
        match grid(source, &mut workbook, &sheet, bytes.len())
            .and_then(|grid| Table::new(source.clone(), layout, grid, None, reader))
        {
            Ok(table) => tables.push((sheet, table)),
            Err(error @ Error::Limit(_)) => return Err(error),
            Err(error) => failure = failure.or(Some(error)),
        }
    }
    // A sheet of notes may hold a date or two.
    if tables.iter().any(|(_, table)| table.len() >= 10) {
        tables.retain(|(_, table)| table.len() >= 10);
    }
    if tables.len() > 1 {
        let sheets: Vec<String> = tables.into_iter().map(|(sheet, _)| sheet).collect();
        return Err(Error::Ambiguous(
            Problem::new(&source.name, format!("{} sheets hold a table", sheets.len()))
                .help(choose(&sheets)),
        ));
    }
    let empty = || Error::Missing(Problem::new(&source.name, "the workbook has no sheet"));
    tables.pop().map(|(_, table)| table).ok_or_else(|| failure.unwrap_or_else(empty))
}

fn damaged(source: &Source, error: &calamine::XlsxError) -> Error {
    Error::Malformed(
        Problem::new(&source.name, format!("the workbook cannot be read: {error}"))
            .help("save it as CSV"),
    )
}

/// Reads cell by cell, so that one far from the others costs no memory for the space between.
fn grid(
    source: &Source,
    workbook: &mut Xlsx<Cursor<&[u8]>>,
    sheet: &str,
    packed: usize,
) -> Result<Grid, Error> {
    let mut cells =
        workbook.worksheet_cells_reader(sheet).map_err(|error| damaged(source, &error))?;
    let (mut grid, mut line) = (RowStore::default(), 1);
    while let Some(cell) = cells.next_cell().map_err(|error| damaged(source, &error))? {
        let value = typed(cell.get_value());
        if value.is_empty() {
            continue;
        }
        let (row, column) = cell.get_position();
        if row as usize + 1 != line {
            grid.end_row(std::mem::replace(&mut line, row as usize + 1));
        }
        if column as usize >= limits::COLUMNS {
            return Err(limits::too_wide(&source.name, line));
        }
        (grid.pending()..column as usize).for_each(|_| grid.push_text(""));
        grid.push(value);
        if grid.bytes() > limits::held(packed as u64) {
            return Err(limits::too_large(&source.name));
        }
    }
    grid.end_row(line);
    Ok(Grid::Rows(grid))
}

fn typed<'a>(value: &'a DataRef<'_>) -> Cell<'a> {
    match value {
        DataRef::Int(number) => Cell::Integer(*number),
        DataRef::Float(number) => typed_number(*number),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            Cell::Text(text)
        }
        DataRef::SharedString(text) => Cell::Text(text),
        DataRef::Bool(value) => Cell::Flag(*value),
        DataRef::DateTime(serial) if (0.0..1e6).contains(&serial.as_f64()) => {
            typed_serial(serial).unwrap_or_else(|| typed_number(serial.as_f64()))
        }
        DataRef::DateTime(serial) => typed_number(serial.as_f64()),
        DataRef::Error(_) => Cell::Text("#N/A"),
        DataRef::Empty => Cell::EMPTY,
    }
}

/// A sheet has only one type of number, so a whole one counts as an integer.
fn typed_number(number: f64) -> Cell<'static> {
    let is_whole = number.fract() == 0.0 && number.abs() < i64::MAX as f64;
    if is_whole { Cell::Integer(number as i64) } else { Cell::float(number) }
}

/// A serial below 1 is a time of day. `None` for a day that only Excel knows, such as 1900-02-29.
fn typed_serial(serial: &ExcelDateTime) -> Option<Cell<'static>> {
    let (year, month, day, hour, minute, second, millisecond) = serial.to_ymd_hms_milli();
    let nanoseconds = i64::from(millisecond) * 1_000_000;
    let time = clock_time(hour.into(), minute.into(), second.into(), nanoseconds)?;
    if serial.as_f64() < 1.0 {
        return Some(Cell::Time(time));
    }
    let date = Date::new(year as i16, month as i8, day as i8).ok()?;
    Some(Cell::Stamp(Moment::civil(
        date.at(0, 0, 0, 0).saturating_add(SignedDuration::from_nanos(time)),
    )))
}
