//! What the tests of the readers share.

use proxcurve::io::{Data, ReadOptions};

pub fn options(set: impl FnOnce(&mut ReadOptions)) -> ReadOptions {
    let mut options = ReadOptions::default();
    set(&mut options);
    options
}

#[track_caller]
pub fn read_with(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Data {
    let bytes = bytes.as_ref();
    Data::parse(bytes, options)
        .unwrap_or_else(|error| panic!("{error}\n{}", String::from_utf8_lossy(bytes)))
}

#[track_caller]
pub fn read(bytes: impl AsRef<[u8]>) -> Data {
    read_with(bytes, &ReadOptions::default())
}

#[track_caller]
pub fn refuses_with(bytes: impl AsRef<[u8]>, options: &ReadOptions, causes: &[&str]) {
    let text = String::from_utf8_lossy(bytes.as_ref());
    let Err(error) = Data::parse(&bytes, options) else { panic!("read {text:.2000}") };
    assert!(causes.iter().all(|cause| error.message().contains(cause)), "{error}\n{text:.2000}");
}

#[track_caller]
pub fn refuses(bytes: impl AsRef<[u8]>, causes: &[&str]) {
    refuses_with(bytes, &ReadOptions::default(), causes);
}
