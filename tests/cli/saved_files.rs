//! Sources, core files and values mean the same however an editor saves them.

use crate::support::Folder;

const SOURCE: &str = "-- Größen\ndata Größe = Groß Int | Né\ndef main (größen : List Größe) =\n  (größen, \"日本\")\n";
const VALUE: &str = "[Groß 1,\n  Né]\n";
const RESULT: &str = "([Groß 1, Né], \"日本\")";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
}

pub fn variants(text: &str) -> Vec<Vec<u8>> {
    let windows = text.replace('\n', "\r\n");
    let texts = [
        format!("\u{feff}{windows}"),
        text.replace('\n', "\r"),
        text.replace(' ', "\t"),
        text.replace(' ', "\u{a0}"),
        text.trim_end().to_owned(),
    ];
    let wide = [utf16(&windows, u16::to_le_bytes), utf16(text, u16::to_be_bytes)];
    texts.map(String::into_bytes).into_iter().chain(wide).collect()
}

#[test]
fn every_variant_gives_the_same_result() {
    let folder = Folder::with("main.soft", SOURCE);
    let built = folder.soft(&["build"]).success();
    for ((source, built), value) in variants(SOURCE).iter().zip(variants(&built)).zip(variants(VALUE)) {
        folder.write("main.soft", source).write("built.core", built).write("value", value);
        folder.soft(&["run", "main.soft", "@value"]).prints(RESULT);
        folder.soft(&["run", "built.core", "@value"]).prints(RESULT);
    }
}

#[test]
fn accents_may_be_stored_apart_from_their_letters() {
    Folder::with("main.soft", SOURCE).soft(&["run", "main.soft", "[Groß 1, Ne\u{301}]"]).prints(RESULT);
}

#[test]
fn every_variant_puts_a_fault_in_the_same_place() {
    let folder = Folder::with("main.soft", SOURCE);
    for value in variants("[Groß 1,\n Né, 2]\n") {
        folder.write("value", value).soft(&["run", "main.soft", "@value"]).refuses("value:2:6");
    }
}

#[test]
fn bytes_that_are_not_text_are_named() {
    let folder = Folder::with("main.soft", SOURCE);
    folder.write("latin.soft", b"-- caf\xe9").write("binary.core", b"\x7fELF\x02\x01\x01\0\xff");
    folder.soft(&["check", "latin.soft"]).refuses("Latin-1");
    folder.soft(&["check", "binary.core"]).refuses("binary");
    folder.soft(&["run", "main.soft", "@latin.soft"]).refuses("0xE9 at line 1, column 7");
}
