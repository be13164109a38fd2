//! Any file is refused with a message, or gives whole points. Its last byte picks the options.
#![no_main]

use proxcurve::io::{Arrangement, Brackets, Data, Layout, Mark, ReadOptions, Separator};

fn options(choice: u8) -> ReadOptions {
    let mut options = ReadOptions::default();
    if choice & 0x80 != 0 {
        options.arrangement = Arrangement::Surface;
    }
    match choice & 0x1f {
        0 => options.columns = Some(vec!["2".into(), "1".into()]),
        1 => options.columns = Some(vec!["x".into(), "y".into(), "4".into()]),
        2 => options.separator = Some(Separator::Comma),
        3 => options.separator = Some(Separator::Space),
        4 => options.separator = Some(Separator::Semicolon),
        5 => options.decimal = Some(Mark::Comma),
        6 => options.decimal = Some(Mark::Point),
        7 => options.brackets = Some(Brackets::Negative),
        8 => options.brackets = Some(Brackets::Plain),
        11 => options.layout = Some(Layout::Lednicer),
        12 => options.layout = Some(Layout::Plain),
        13 => options.layout = Some(Layout::Heights),
        14 => options.outline = Some(2),
        _ => {}
    }
    options
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, file)) = bytes.split_last() else { return };
    match Data::parse(file, &options(choice)) {
        Ok(data) => {
            assert!(data.point_count() > 0 || !data.curves.is_empty() || data.surface.is_some());
            assert_eq!(data.points.len(), data.point_count() * data.dimension);
            assert!(data.points.iter().all(|value| value.is_finite()));
            assert!(data.triangles.iter().all(|&index| (index as usize) < data.point_count()));
            assert!(
                data.grid.is_none_or(|grid| grid.weights.len().is_multiple_of(grid.row_length))
            );
        }
        Err(error) => {
            assert!(!error.message().is_empty() && !error.message().contains('\x1b'), "{error:?}")
        }
    }
});
