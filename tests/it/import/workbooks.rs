//! Workbooks, made here from the least XML that each format needs.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

use super::{MARKET, agents, import};
use crate::common::run_with;

pub type Rows = Vec<Vec<String>>;

fn zipped(members: &[(String, String)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in members {
        archive.start_file(name, SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// Each sheet is its name and the XML of its rows.
fn xlsx_of(sheets: &[(&str, String)]) -> Vec<u8> {
    let each = |form: &dyn Fn(usize, &str) -> String| -> String {
        sheets.iter().enumerate().map(|(at, sheet)| form(at, sheet.0)).collect()
    };
    let state = |name: &str| if name == "hidden" { "hidden" } else { "visible" };
    let kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let listed =
        each(&|at, name| format!(r#"<sheet name="{name}" state="{}" sheetId="{at}" r:id="r{at}"/>"#, state(name)));
    let related =
        each(&|at, _| format!(r#"<Relationship Id="r{at}" Type="{kind}/worksheet" Target="worksheets/{at}.xml"/>"#));
    let root = format!(r#"<Relationship Id="r" Type="{kind}/officeDocument" Target="xl/workbook.xml"/>"#);
    let mut members = vec![
        ("_rels/.rels".into(), format!("<Relationships>{root}</Relationships>")),
        ("xl/workbook.xml".into(), format!(r#"<workbook xmlns:r="{kind}"><sheets>{listed}</sheets></workbook>"#)),
        ("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{related}</Relationships>")),
    ];
    for (at, (_, rows)) in sheets.iter().enumerate() {
        members
            .push((format!("xl/worksheets/{at}.xml"), format!("<worksheet><sheetData>{rows}</sheetData></worksheet>")));
    }
    zipped(&members)
}

/// A cell that begins with `'` is a number stored as text.
pub fn xlsx(sheets: &[(&str, Rows)]) -> Vec<u8> {
    let cell = |text: &String| match text.parse::<f64>() {
        Ok(number) => format!("<c><v>{number}</v></c>"),
        Err(_) => format!(r#"<c t="inlineStr"><is><t>{}</t></is></c>"#, escaped(text.trim_start_matches('\''))),
    };
    let row = |row: &Vec<String>| format!("<row>{}</row>", row.iter().map(cell).collect::<String>());
    xlsx_of(&sheets.iter().map(|(name, rows)| (*name, rows.iter().map(row).collect())).collect::<Vec<_>>())
}

fn ods_of(tables: &str) -> Vec<u8> {
    let content = format!(
        "<office:document-content><office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body></office:document-content>"
    );
    zipped(&[
        ("mimetype".into(), "application/vnd.oasis.opendocument.spreadsheet".into()),
        ("META-INF/manifest.xml".into(), "<manifest:manifest></manifest:manifest>".into()),
        ("content.xml".into(), content),
    ])
}

pub fn ods(sheets: &[(&str, Rows)]) -> Vec<u8> {
    let cell = |text: &String| match text.parse::<f64>() {
        _ if text.is_empty() => "<table:table-cell/>".into(),
        Ok(number) => format!(r#"<table:table-cell office:value-type="float" office:value="{number}"/>"#),
        Err(_) => format!(
            r#"<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>"#,
            escaped(text)
        ),
    };
    // LibreOffice pads a sheet to its full size with repeated blanks.
    let padding = r#"<table:table-row table:number-rows-repeated="1048000"><table:table-cell table:number-columns-repeated="16384"/></table:table-row>"#;
    let row =
        |row: &Vec<String>| format!("<table:table-row>{}</table:table-row>", row.iter().map(cell).collect::<String>());
    let table = |(name, rows): &(&str, Rows)| {
        format!(
            r#"<table:table table:name="{name}">{}{padding}</table:table>"#,
            rows.iter().map(row).collect::<String>()
        )
    };
    ods_of(&sheets.iter().map(table).collect::<String>())
}

fn rows(text: &str) -> Rows {
    text.lines().map(|line| line.split(',').map(String::from).collect()).collect()
}

#[test]
fn sheets_are_read_as_files_are() {
    let sheets = [
        ("Read me", rows("Fill in the next sheet.\nThank you.")),
        ("Seats", rows("Seats in 2024\n\n,project,capacity\n,North,'2\n,South,1")),
        ("Answers", rows("Choices\nName,North,South\nZoë,'1,2\nBen,,1\nCy,2,'1")),
        ("Empty", Vec::new()),
    ];
    for book in [xlsx(&sheets), ods(&sheets)] {
        assert_eq!(agents(&[("book", &book)], &[]), MARKET);
        assert!(import(&[("book", &book)], &[]).stderr.contains("hold no table (2): \"Read me\" and \"Empty\""));
        assert_eq!(run_with(&["solve", "-", "--json"], &book).json()["couples"].as_array().unwrap().len(), 3);
    }
    let with_others =
        [sheets[1].clone(), ("hidden", rows("a,b\nc,d")), sheets[2].clone(), ("Staff", rows("Who,Role\nEd,head"))];
    let book = xlsx(&with_others);
    assert_eq!(super::advised(&[("book", &book)]), [MARKET]);
    assert!(import(&[("book", &book)], &[]).stderr.contains("hidden sheets (1)"));
}

#[test]
fn a_workbook_that_is_damaged_or_swells_is_refused() {
    let cell = |cell: &str| xlsx_of(&[("s", format!("<row><c><v>1</v></c>{cell}</row>"))]);
    let repeated = r#"<table:table table:name="s"><table:table-row table:number-rows-repeated="90000"><table:table-cell table:number-columns-repeated="1000" office:value-type="float" office:value="1"/></table:table-row></table:table>"#;
    let far = (1..4000).map(|row| format!(r#"<row r="{row}"><c r="XFD{row}"><v>1</v></c></row>"#)).collect();
    for (book, cause) in [
        (cell(r#"<c t="e"><v>#REF!</v></c>"#), "row 1, column 2: the cell holds the error #REF!"),
        (cell("<c><f>A1</f></c>"), "a formula has no saved value"),
        (cell("")[..200].to_vec(), "not a sound"),
        (zipped(&[("word/document.xml".into(), String::new())]), "not a sound"),
        (zipped(&[("big".into(), " ".repeat(257 << 20))]), "unpacked"),
        (ods_of(repeated), "unpacked"),
        (xlsx_of(&[("s", far)]), "limited to 50,000,000 cells"),
    ] {
        let refused = import(&[("book", &book)], &[]);
        assert!(refused.code == 2 && refused.stderr.contains(cause), "{cause}: {}", refused.stderr);
    }
}
