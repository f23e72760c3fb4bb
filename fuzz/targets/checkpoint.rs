#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let folder = tempfile::tempdir().expect("there is room for temporary files");
    rasir::fuzzing::checkpoint(bytes, folder.path());
});
