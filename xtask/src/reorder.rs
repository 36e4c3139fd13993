//! Puts a WebAssembly module's like functions side by side, which makes it about 6% smaller gzipped.
//!
//! Gzip finds a repeat only within 32 kB, and the copies of a generic function are otherwise far apart.

use std::collections::HashMap;
use std::convert::Infallible;

use anyhow::Result;
use wasm_encoder::reencode::{Error, Reencode};
use wasm_encoder::{CodeSection, FunctionSection, Module};
use wasmparser::{CodeSectionReader, FunctionSectionReader, Parser, Payload, TypeRef};

/// Functions are alike by the runs of so many bytes that they share.
const RUN_BYTES: usize = 6;
/// A run that more functions have is always in gzip's reach.
const MOST_HOLDERS: usize = 200;
/// The functions that have a run share this much likeness, so a rare run counts for more.
const RUN_WEIGHT: u64 = 2_000;
/// After so many bytes, a function counts half as much in choosing the next.
const HALF_LIFE_BYTES: f64 = 8_000.0;

pub fn for_gzip(wasm: &[u8]) -> Result<Vec<u8>> {
    let mut imported = 0;
    let mut bodies = Vec::new();
    for payload in Parser::new(0).parse_all(wasm) {
        match payload? {
            Payload::ImportSection(imports) => {
                for import in imports.into_imports() {
                    imported += u32::from(matches!(import?.ty, TypeRef::Func(_)));
                }
            }
            Payload::CodeSectionEntry(body) => bodies.push(body.as_bytes()),
            _ => {}
        }
    }
    let order = by_likeness(&bodies);
    let mut indices: Vec<u32> = (0..imported + order.len() as u32).collect();
    for (index, &body) in (imported..).zip(&order) {
        indices[imported as usize + body] = index;
    }
    let mut module = Module::new();
    Reordering { order, indices }.parse_core_module(&mut module, Parser::new(0), wasm)?;
    let reordered = module.finish();
    wasmparser::validate(&reordered)?;
    Ok(reordered)
}

/// For each function, the lists of the functions that share one of its runs.
fn shared_runs<'a>(holders: &'a HashMap<&[u8], Vec<usize>>, functions: usize) -> Vec<Vec<&'a [usize]>> {
    let mut shared = vec![Vec::new(); functions];
    for holders in holders.values().filter(|holders| (2..MOST_HOLDERS).contains(&holders.len())) {
        holders.iter().for_each(|&function| shared[function].push(&holders[..]));
    }
    shared
}

/// Takes next the function that is most like those just taken.
fn by_likeness(bodies: &[&[u8]]) -> Vec<usize> {
    let mut holders: HashMap<&[u8], Vec<usize>> = HashMap::new();
    for (function, body) in bodies.iter().enumerate() {
        for run in body.windows(RUN_BYTES) {
            let holders = holders.entry(run).or_default();
            holders.extend((holders.last() != Some(&function)).then_some(function));
        }
    }
    let shared = shared_runs(&holders, bodies.len());
    // Whole numbers add up the same in any order, so a build can be repeated.
    let mut likeness = vec![0u64; bodies.len()];
    let mut left: Vec<usize> = (0..bodies.len()).collect();
    let mut order = Vec::new();
    while let Some(place) =
        (0..left.len()).max_by_key(|&place| likeness[left[place]].pow(2) / bodies[left[place]].len() as u64)
    {
        let function = left.swap_remove(place);
        let fading = 0.5f64.powf(bodies[function].len() as f64 / HALF_LIFE_BYTES);
        left.iter().for_each(|&other| likeness[other] = (likeness[other] as f64 * fading) as u64);
        for holders in &shared[function] {
            let rarity = RUN_WEIGHT / holders.len() as u64;
            holders.iter().for_each(|&other| likeness[other] += rarity);
        }
        order.push(function);
    }
    order
}

struct Reordering {
    /// The bodies, in their new order.
    order: Vec<usize>,
    /// Each function's new index, imported ones included.
    indices: Vec<u32>,
}

impl Reencode for Reordering {
    type Error = Infallible;

    fn function_index(&mut self, function: u32) -> Result<u32, Error> {
        Ok(self.indices[function as usize])
    }

    fn parse_function_section(
        &mut self,
        functions: &mut FunctionSection,
        section: FunctionSectionReader,
    ) -> Result<(), Error> {
        let types = section.into_iter().collect::<Result<Vec<_>, _>>()?;
        for &body in &self.order {
            functions.function(types[body]);
        }
        Ok(())
    }

    fn parse_code_section(
        &mut self,
        code: &mut CodeSection,
        section: CodeSectionReader,
    ) -> Result<(), Error> {
        let bodies = section.into_iter().collect::<Result<Vec<_>, _>>()?;
        self.order
            .clone()
            .into_iter()
            .try_for_each(|body| self.parse_function_body(code, bodies[body].clone()))
    }
}
