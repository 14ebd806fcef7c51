//! Spreadsheets of every shape.

use ontomill_bom::{Structure, rows};
use ontomill_protocol::{BomLayout, InputFile};
use rust_xlsxwriter::{Format, Workbook};

fn file(path: &str, bytes: impl Into<Vec<u8>>) -> InputFile {
    InputFile {
        path: path.to_owned(),
        bytes: bytes.into(),
        ..InputFile::default()
    }
}

fn read(file: &InputFile, hints: &str) -> Result<Structure, String> {
    let hints: Vec<_> = hints.split_whitespace().map(str::to_owned).collect();
    rows::read(file, &BomLayout::from_hints(&hints)?).map_err(|error| error.to_string())
}

fn csv(text: &str) -> Structure {
    read(&file("list.csv", text), "").unwrap_or_else(|error| panic!("{text}\n{error}"))
}

/// As in `Car{Door*2{Glass} Wire*0.5m}`.
fn outline(structure: &Structure) -> String {
    let (mut text, mut depth) = (String::new(), 0);
    for row in rows::preview_of(structure).tree {
        text += &"}".repeat(usize::saturating_sub(depth, row.depth));
        text += if row.depth > depth { "{" } else { " " };
        text += if row.number.is_empty() {
            &row.name
        } else {
            &row.number
        };
        if !["", "1"].contains(&row.quantity.as_str()) {
            text += &format!("*{}", row.quantity.replace(' ', ""));
        }
        depth = row.depth;
    }
    text.trim().to_owned() + &"}".repeat(depth)
}

#[track_caller]
fn assert_noted(structure: &Structure, words: &str) {
    assert!(
        structure.notes.iter().any(|it| it.contains(words)),
        "{:?}",
        structure.notes
    );
}

const CAR: &str = "Car{Door*2{Glass} Wheel*4}";

#[test]
fn every_shape_gives_the_same_car() {
    for text in [
        "Level,Name,Qty\n0,Car,1\n1,Door,2\n2,Glass,1\n1,Wheel,4",
        "Lvl,Item,Quantity\n1,Car,\n2.0,Door,2 EA\n3,Glass,x1\n2,Wheel,4 pcs",
        "Stufe;Benennung;Menge;ME\n;Car;;\n.1;Door;2,000;ST\n..2;Glass;1,000;ST\n0.1;Wheel;4,000;Stk.",
        "BOM level,Part,Qty\nL0,Car,1\nL1,Door,2\nL2,Glass,1\nL1,Wheel,4",
        "0,1,2,Part name,Qty\nx,,,Car,1\n,x,,Door,2\n,,x,Glass,1\n,x,,Wheel,4",
        "Level,,,Part name,Qty\n0,,,Car,1\n,1,,Door,2\n,,2,Glass,1\n,1,,Wheel,4",
        "Level 1,Level 2,Level 3,Qty\nCar,,,1\n,Door,,2\n,,Glass,1\n,Wheel,,4",
        "Level 1,Level 2,Level 3,Qty\nCar,Door,,2\nCar,Door,Glass,1\nCar,Wheel,,4",
        "ITEM NO.,PART NUMBER,QTY.\n1,Car,1\n1.1,Door,2\n1.1.1,Glass,1\n1.2,Wheel,4",
        "Level,Name,Qty\n0,Car,1\n1.0,Door,2\n1.1,Glass,1\n2.0,Wheel,4",
        "Name,Qty\nCar,1\n  Door,2\n    Glass,1\n  Wheel,4",
        "Name,Material,Qty\nCar,S235,1\n  Door,S235,2\n    Glass,K9,1\n  Wheel,S235,4",
        "Level,Acme P/N,Description 1,Qty\n0,Car,a,1\n1,Door,a,2\n2,Glass,a,1\n1,Wheel,a,4",
        "Name,Qty\nCar,1\n\tDoor,2\n\t\tGlass,1\n\tWheel,4",
        "Part number,Qty\nCar,1\n.Door,2\n..Glass,1\n.Wheel,4",
        "Name,Qty\nCar,1\n├─ Door,2\n│  └─ Glass,1\n└─ Wheel,4",
        "Parent,Child,Qty\nDoor,Glass,1\nCar,Door,2\nCar,Wheel,4",
        "Baugruppe;Komponente;Anzahl\nCar;Door;2\n;Wheel;4\nDoor;Glass;1",
        "ID,Parent ID,Name,Qty\n1,,Car,1\n2,1,Door,2\n3,2,Glass,1\n4,1,Wheel,4",
        "Level,Parent,Part,Qty\n0,,Car,1\n1,Car,Door,2\n1,Car,Wheel,4\n2,Door,Glass,1",
        "Car\n\nLevel,Name,Qty\n1,Door,2\n2,Glass,1\nLevel,Name,Qty\n1,Wheel,4\nTotal,,7\n\nPrinted today",
    ] {
        assert_eq!(outline(&csv(text)), CAR, "{text}");
    }
}

#[test]
fn a_flat_list_gets_a_root_and_keeps_its_units_and_lengths() {
    let list = csv(
        "Item,Part no,Qty,Length\n1,A,2,14\n2,A,1,6.5\n3,B,0.5 M,\n4,C,AR,\n5,D,,\n6, E,1 1/2 ft,",
    );
    assert_eq!(
        outline(&list),
        "list{A*2,14long A*1,6.5long B*0.5m C*0 D E*1.5ft}"
    );
    for words in [
        "after the file",
        "counts as 0: row 5",
        "want of a quantity: row 6",
        "not taken as indentation",
    ] {
        assert_noted(&list, words);
    }
}

#[test]
fn an_assembly_that_is_expanded_twice_counts_once() {
    let rows = "0,Car,1\n1,Left,1\n2,Door,1\n3,Glass,1\n1,Right,1\n2,Door,1\n";
    let alike = csv(&format!("Level,Part no,Qty\n{rows}3,Glass,1"));
    assert_eq!((alike.lines.len(), alike.notes.len()), (5, 0));
    let unlike = csv(&format!("Level,Part no,Qty\n{rows}3,Lock,1"));
    assert_eq!((unlike.items, unlike.lines), (alike.items, alike.lines));
    assert!(unlike.notes[0].ends_with("counts: row 7."));
    let exploded =
        csv("Parent,Child\nCar,Left\nLeft,Door\nDoor,Glass\nCar,Right\nRight,Door\nDoor,Glass");
    assert_eq!(exploded.lines.len(), 5);
    assert_noted(&exploded, "count once");
    let unnumbered = csv(&format!("Level,Name,Qty\n{rows}3,Lock,1"));
    assert_eq!(
        outline(&unnumbered),
        "Car{Left{Door{Glass}} Right{Door{Lock}}}"
    );
}

#[test]
fn part_numbers_that_were_taken_for_amounts_are_restored() {
    let list = csv("Parent,Child,Qty\n1000.0,\"1,100\",2\n1100.0,20,1");
    assert_eq!(outline(&list), "1000{1100*2{20}}");
    assert_noted(&list, "read as its digits");
    assert_eq!(outline(&csv("Part no,Qty\n7.0,1\n7.1,1")), "list{7.0 7.1}");
}

#[test]
fn cycles_are_kept() {
    assert_eq!(outline(&csv("Parent,Child,Qty\nA,B,1\nB,A,1")), "A{B{A}}");
    assert_eq!(outline(&csv("Level,Part no\n0,A\n1,B\n2,A")), "A{B{A}}");
}

#[test]
fn rows_are_left_out_on_the_days_when_they_are_not_valid() {
    let text = "Level,Part no,Qty,Valid from,Valid to\n0,A,1,,\n1,B,1,2020-01-01,2024-06-01\n2,C,1,,\n1,D,1,1.6.2024,31.12.9999";
    assert_eq!(outline(&csv(text)), "A{D}");
    assert_noted(&csv(text), "not valid on 2024-06-01: row 3");
    assert_eq!(
        outline(&read(&file("a.csv", text), "on=2022-01-01").unwrap()),
        "A{B{C}}"
    );
}

#[test]
fn faults_and_doubts_name_their_place() {
    for (text, words) in [
        (
            "Level,Name,Qty\n0,A,1\n2,B,1",
            "Cell A3 (\"2\") is more than one level",
        ),
        (
            "Level,Name,Qty\n1,A,1\n0,B,1",
            "Cell A2 (\"1\") is below the top level",
        ),
        (
            "Level,Name,Qty\n0,A,1\ntop,B,1",
            "Cell A3 (\"top\") is not a level",
        ),
        ("Level,Name,Qty\n0,A,1\n1,,1", "Cell B3 names no part"),
        ("Name,Qty\nA,-2", "Cell B2 (\"-2\") is a negative"),
        (
            "Name,Qty\nA,2 or 3",
            "Cell B2 (\"2 or 3\") is not a quantity",
        ),
        ("Name,Qty\nA,1e300", "too large"),
        ("Name,Qty,UoM\nA,2 m,ft", "another unit"),
        (
            "Name,Qty\nA,\"1,250\"",
            "Cell B2 (\"1,250\") is 1250 only if",
        ),
        (
            "Name,Qty,Note\nA,1,\nNut, 8,4,",
            "Row 3 has 4 cells where row 1 has 3",
        ),
        ("Pos,Name,Qty\n1,A,1\n2.1,B,1", "belongs under item 2"),
        (
            "Pos,Name,Qty\n1,A,1\n1.1,B,1\n1.1,C,1",
            "Cell A4 (\"1.1\") repeats",
        ),
        (
            "Name,Qty,Menge\nA,1,2",
            "Both column B (\"Qty\") and column C",
        ),
        (
            "Level,Name,Total qty\n0,A,1\n1,B,2",
            "for the whole product",
        ),
        (
            "Level,Name,Wieviel\n0,A,1\n1,B,2",
            "column C (\"Wieviel\") holds numbers",
        ),
        ("Part no,Name\nA,Axle", "a list of items and no BOM"),
        ("Name,Qty\n    A,1\nB,1", "shape=indented or shape=flat"),
        ("Name,Qty,Valid to\nA,1,2020-01-01\nB,1,", "which day"),
        ("A,B,1\nA,C,2", "no headings"),
        (
            "Material,Component,Qty\nM1,A,1\nM1,B,1",
            "gives each row's assembly",
        ),
        ("Name,Qty", "no parts"),
        ("", "no cells"),
    ] {
        let error = read(&file("a.csv", text), "").expect_err(text);
        assert!(error.contains(words), "{text}\n{error}");
    }
}

#[test]
fn hints_settle_doubts_and_the_layout_of_a_preview_confirms_them() {
    let bare = file("a.csv", "Car,Door,2\nDoor,Glass,1\nCar,Wheel,4");
    assert_eq!(
        outline(&read(&bare, "parent=a name=B quantity=C").unwrap()),
        CAR
    );
    assert!(read(&bare, "name=Z").unwrap_err().contains("from A to C"));
    assert!(
        read(&bare, "colour=B")
            .unwrap_err()
            .contains("no layout hint")
    );
    let doubtful = file("a.csv", "Name,Qty,Menge\nA,\"1,250\",2");
    assert_eq!(
        outline(&read(&doubtful, "quantity=menge").unwrap()),
        "a{A*2}"
    );
    let preview = rows::preview(&doubtful, &BomLayout::default()).unwrap();
    assert_eq!(preview.doubts.len(), 2);
    let confirmed = rows::read(&doubtful, &preview.table.unwrap().layout).unwrap();
    assert_eq!(outline(&confirmed), "a{A*1250}");
}

#[test]
fn size_and_depth_are_limited() {
    let chain = |row: fn(usize) -> String, rows| String::from_iter((0..rows).map(row));
    let levels = |rows| format!("Level,Name\n{}", chain(|at| format!("{at},P{at}\n"), rows));
    let parents = |rows| {
        format!(
            "Parent,Child\n{}",
            chain(|at| format!("P{at},P{}\n", at + 1), rows)
        )
    };
    assert_eq!(csv(&levels(101)).lines.len(), 100);
    assert_eq!(csv(&parents(100)).lines.len(), 100);
    for (text, words) in [
        (levels(102), "100 levels"),
        (parents(101), "100 levels"),
        (levels(100_001), "100000"),
    ] {
        assert!(read(&file("a.csv", text), "").unwrap_err().contains(words));
    }
}

#[test]
fn a_workbook_may_indent_by_style_or_by_groups_and_lose_the_zero_of_1_10() {
    let mut book = Workbook::new();
    for name in ["Styled", "Grouped"] {
        let sheet = book.add_worksheet().set_name(name).unwrap();
        sheet.write_row(0, 1, ["Name", "Qty"]).unwrap();
        let rows = [
            ("Car", 1, 0),
            ("Door", 2, 1),
            ("Glass", 1, 2),
            ("Wheel", 4, 1),
        ];
        for (row, (part, quantity, depth)) in (1..).zip(rows) {
            let format = Format::new().set_indent(if name == "Styled" { depth } else { 0 });
            sheet.write_with_format(row, 1, part, &format).unwrap();
            sheet.write(row, 2, quantity).unwrap();
        }
        if name == "Grouped" {
            sheet.group_rows(2, 4).unwrap().group_rows(3, 3).unwrap();
        }
    }
    let sheet = book.add_worksheet().set_name("Dotted").unwrap();
    sheet.write_row(0, 0, ["Pos", "Name"]).unwrap();
    let positions = (0..=10)
        .map(|at| format!("1.{at}"))
        .chain(["1.10.1".to_owned()]);
    for (row, position) in (1..).zip(positions) {
        match position.parse::<f64>() {
            Ok(number) => sheet.write(row, 0, number).unwrap(),
            Err(_) => sheet.write(row, 0, &position).unwrap(),
        };
        sheet.write(row, 1, format!("P{row}")).unwrap();
    }
    let book = file("a.xlsx", book.save_to_buffer().unwrap());
    assert!(read(&book, "").unwrap_err().contains("Several sheets"));
    assert_eq!(outline(&read(&book, "sheet=Styled").unwrap()), CAR);
    assert_eq!(outline(&read(&book, "sheet=grouped").unwrap()), CAR);
    assert!(outline(&read(&book, "sheet=Dotted").unwrap()).ends_with("P10 P11{P12}}"));
}

fn corpus(name: &str, hints: &str) -> Result<Structure, String> {
    let folder = std::env::var("ONTOMILL_CORPUS").unwrap();
    read(
        &file(name, std::fs::read(format!("{folder}/bom/{name}")).unwrap()),
        hints,
    )
}

/// The items, the assemblies, the lines, the root's lines, and the sum of all quantities.
fn counts(structure: &Structure) -> (usize, usize, usize, usize, f64) {
    let preview = rows::preview_of(structure);
    let sum: f64 = structure.lines.iter().map(|it| it.quantity).sum();
    let top = structure.lines_by_assembly()[0].len();
    (
        preview.items,
        preview.assemblies,
        preview.lines,
        top,
        (sum * 100.0).round() / 100.0,
    )
}

#[test]
#[ignore = "needs ONTOMILL_CORPUS"]
fn real_lists_open_as_the_structures_that_they_show() {
    for (name, root, expected) in [
        (
            "syteline_JZ099238_levels.xlsx",
            "JZ099238{",
            (168, 21, 171, 17, 303.26),
        ),
        (
            "solidworks_JZ099238.xlsx",
            "JZ99238{",
            (19, 1, 18, 18, 19.0),
        ),
        (
            "solidworks_0300-2021-766_cutlist.xlsx",
            "0300-2021-766",
            (7, 1, 12, 12, 21.0),
        ),
        ("indabom_levels.csv", "100-0001-02{", (34, 4, 34, 3, 45.7)),
        (
            "solidworks_nomythic_flat.csv",
            "solidworks_nomythic_flat{",
            (7, 1, 6, 6, 16.0),
        ),
        (
            "freecad_tar_cnc_dotted.csv",
            "freecad_tar_cnc_dotted{",
            (38, 3, 44, 2, 72.0),
        ),
    ] {
        let structure = corpus(name, "").unwrap();
        assert!(outline(&structure).starts_with(root), "{name}");
        assert_eq!(counts(&structure), expected, "{name}");
    }
    let cuts = corpus("solidworks_0300-2021-766_cutlist.xlsx", "").unwrap();
    assert_eq!(
        (cuts.lines[1].quantity, cuts.lines[1].length),
        (2.0, Some(6.0))
    );
    let erp = corpus("syteline_JZ099238_levels.xlsx", "").unwrap();
    assert!(
        erp.lines
            .iter()
            .any(|it| (it.quantity, it.unit.as_str()) == (2.17, "ft"))
    );
}

#[test]
#[ignore = "needs ONTOMILL_CORPUS"]
fn real_lists_that_are_ambiguous_say_why() {
    let shifted = corpus("fast_ircam_utf16.csv", "").unwrap_err();
    assert!(
        shifted.starts_with("Row 6 has 16 cells where row 1 has 15"),
        "{shifted}"
    );
    assert!(shifted.contains("8 more faults"));
    let (lines, products) = (
        "adventureworks_BillOfMaterials.csv",
        "adventureworks_Product.csv",
    );
    for name in [lines, products] {
        assert!(corpus(name, "").unwrap_err().contains("has no headings"));
    }
    assert_eq!(
        counts(&corpus(products, "number=C name=B").unwrap()),
        (505, 1, 504, 504, 504.0)
    );
    let bicycles = corpus(lines, "parent=B number=C from=D until=E unit=F quantity=H").unwrap();
    assert_eq!(counts(&bicycles), (326, 239, 2480, 97, 4843.0));
    assert_noted(&bicycles, "Left out as not valid on");
}
