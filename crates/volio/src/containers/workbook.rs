//! Excel workbooks. A sheet's row numbers serve as its lines.

use std::io::Cursor;

use calamine::{DataRef, Reader as _, Xlsx};

use super::packed_in;
use crate::error::{Error, Problem, listed, quoted};
use crate::table::grid::Grid;
use crate::{Reader, Source, Table, limits};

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
        let layout = packed_in(Some(&format!("xlsx, sheet {}", quoted(&sheet))));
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
    let (mut grid, mut line) = (Grid::default(), 1);
    while let Some(cell) = cells.next_cell().map_err(|error| damaged(source, &error))? {
        let text = text(cell.get_value());
        if text.is_empty() {
            continue;
        }
        let (row, column) = cell.get_position();
        if row as usize + 1 != line {
            grid.end_row(std::mem::replace(&mut line, row as usize + 1));
        }
        if column as usize >= limits::COLUMNS {
            return Err(limits::too_wide(&source.name, line));
        }
        (grid.pending()..column as usize).for_each(|_| grid.push_cell(""));
        grid.push_cell(&text);
        if grid.bytes() > limits::held(packed as u64) {
            return Err(limits::too_large(&source.name));
        }
    }
    grid.end_row(line);
    Ok(grid)
}

fn text(value: &DataRef<'_>) -> String {
    match value {
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::Bool(value) => value.to_string(),
        DataRef::DateTime(moment) if (0.0..1e6).contains(&moment.as_f64()) => {
            let (year, month, day, hour, minute, second, millisecond) = moment.to_ymd_hms_milli();
            let time = format!("{hour:02}:{minute:02}:{second:02}.{millisecond:03}");
            if moment.as_f64() < 1.0 { time } else { format!("{year}-{month:02}-{day:02} {time}") }
        }
        DataRef::DateTime(moment) => moment.as_f64().to_string(),
        DataRef::Error(_) => "#N/A".to_owned(),
        DataRef::Empty => String::new(),
    }
}
