#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| desc_lang::fuzzing::proof(bytes));
