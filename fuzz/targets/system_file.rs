#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| rasir::fuzzing::system_file(bytes));
