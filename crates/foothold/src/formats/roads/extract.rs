//! The usable ways of an extract, and then just their nodes, so that memory follows the roads and not the file.

use std::ops::Range;

use osmpbf::{BlobDecode, BlobReader, PrimitiveBlock};

use super::rules::{Passage, Tags};
use crate::error::{Error, Result, excerpt, refuse};
use crate::formats::common::unreadable::is_pbf;
use crate::formats::text::xml::{self, Tag};
use crate::model::Travel;
use crate::model::limits::MAX_EXTRACT_BYTES;

/// With more, the network would not fit in a browser's memory.
const MOST_WAY_NODES: usize = 20_000_000;
/// OpenStreetMap's own precision.
const STEPS_PER_DEGREE: f64 = 1e7;

pub(super) struct Way {
    pub passage: Passage,
    /// Where its nodes stand in [`Extract::way_nodes`].
    pub nodes: Range<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    steps: [i32; 2],
    pub is_barrier: bool,
    pub has_signals: bool,
}

pub(super) struct Extract {
    pub ways: Vec<Way>,
    /// Indices into `nodes`.
    pub way_nodes: Vec<u32>,
    /// Nothing for a node that lies beyond the extract's border.
    pub nodes: Vec<Option<Node>>,
}

impl Node {
    pub fn position(self) -> [f64; 2] {
        self.steps.map(|steps| f64::from(steps) / STEPS_PER_DEGREE)
    }
}

pub(in crate::formats) fn is_extract(bytes: &[u8]) -> bool {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(1_000)]);
    is_pbf(bytes)
        || (head.trim_start_matches('\u{feff}').trim_start().starts_with('<') && head.contains("<osm"))
}

/// What is collected of the elements, in two passes.
struct Collector {
    travel: Travel,
    ways: Vec<Way>,
    way_ids: Vec<i64>,
    /// The ways' nodes, each once and in order.
    ids: Vec<i64>,
    nodes: Vec<Option<Node>>,
}

impl Collector {
    fn add_way(&mut self, tags: Tags, nodes: impl Iterator<Item = i64>) -> Result<()> {
        let Some(passage) = tags.passage(self.travel) else { return Ok(()) };
        let start = self.way_ids.len();
        self.way_ids.extend(nodes.take(MOST_WAY_NODES + 1 - start));
        if self.way_ids.len() > MOST_WAY_NODES || self.ways.len() > MOST_WAY_NODES / 2 {
            refuse!(
                TooLarge,
                "the extract's roads have more than 20 million nodes: cut it down to the market's region"
            );
        }
        self.ways.push(Way { passage, nodes: start..self.way_ids.len() });
        Ok(())
    }

    fn turn_to_nodes(&mut self) -> Result<()> {
        if self.way_ids.is_empty() {
            refuse!("the extract has no road to {} on: download one with its highways", self.travel);
        }
        self.ids = self.way_ids.clone();
        self.ids.sort_unstable();
        self.ids.dedup();
        self.nodes = vec![None; self.ids.len()];
        Ok(())
    }

    fn add_node<'a>(
        &mut self,
        id: i64,
        position: [f64; 2],
        tags: impl Iterator<Item = (&'a str, &'a str)>,
    ) -> Result<()> {
        let Ok(index) = self.ids.binary_search(&id) else { return Ok(()) };
        if !(position[0].abs() <= 180.0 && position[1].abs() <= 90.0) {
            return Err(damaged(format!("node {id} is not on the globe")));
        }
        let tags: Vec<_> = tags.collect();
        self.nodes[index] = Some(Node {
            steps: position.map(|degrees| (degrees * STEPS_PER_DEGREE).round() as i32),
            is_barrier: Tags(&tags).blocks(self.travel),
            has_signals: Tags(&tags).has_signals(),
        });
        Ok(())
    }
}

fn damaged(cause: impl ToString) -> Error {
    Error::new(format!(
        "the extract is cut off or damaged ({}): download it again",
        excerpt(&cause.to_string())
    ))
}

/// Tells `progress` how much is read, from 0 to 1.
pub(super) fn read(bytes: &[u8], travel: Travel, progress: &mut dyn FnMut(f64)) -> Result<Extract> {
    if bytes.len() > MAX_EXTRACT_BYTES {
        refuse!(
            TooLarge,
            "the extract is larger than the limit of 512 MiB: cut it down to the market's region"
        );
    }
    if !is_extract(bytes) {
        refuse!("the roads must be an OpenStreetMap extract, as .osm.pbf or .osm");
    }
    let mut collector =
        Collector { travel, ways: Vec::new(), way_ids: Vec::new(), ids: Vec::new(), nodes: Vec::new() };
    if is_pbf(bytes) {
        read_pbf(bytes, &mut collector, progress)?
    } else {
        read_xml(bytes, &mut collector, progress)?
    }
    let Collector { ways, way_ids, ids, nodes, .. } = collector;
    let way_nodes = way_ids.iter().map(|id| ids.partition_point(|other| other < id) as u32).collect();
    Ok(Extract { ways, way_nodes, nodes })
}

/// Shows `visit` each block whose number is wanted, with that number and the part of the file that has been read.
fn for_each_block(
    bytes: &[u8],
    is_wanted: impl Fn(usize) -> bool,
    mut visit: impl FnMut(usize, &PrimitiveBlock, f64) -> Result<()>,
) -> Result<()> {
    let mut rest = bytes;
    for number in 0.. {
        if rest.is_empty() {
            break;
        }
        let blob = BlobReader::new(&mut rest)
            .next()
            .ok_or_else(|| damaged("it ends within a block"))?
            .map_err(damaged)?;
        if !is_wanted(number) {
            continue;
        }
        // osmpbf unpacks no block past the format's 32 MiB.
        match blob.decode().map_err(damaged)? {
            BlobDecode::OsmData(block) => {
                visit(number, &block, 1.0 - rest.len() as f64 / bytes.len() as f64)?
            }
            BlobDecode::OsmHeader(header)
                if header.required_features().iter().any(|feature| feature == "HistoricalInformation") =>
            {
                refuse!("the extract holds the map's whole history: download a current one")
            }
            _ => {}
        }
    }
    Ok(())
}

fn read_pbf(bytes: &[u8], collector: &mut Collector, progress: &mut dyn FnMut(f64)) -> Result<()> {
    let mut with_nodes = Vec::new();
    for_each_block(
        bytes,
        |_| true,
        |number, block, part| {
            progress(part / 2.0);
            if block.groups().any(|group| group.nodes().len() + group.dense_nodes().len() > 0) {
                with_nodes.push(number);
            }
            let mut ways = block.groups().flat_map(|group| group.ways());
            ways.try_for_each(|way| collector.add_way(Tags(&way.tags().collect::<Vec<_>>()), way.refs()))
        },
    )?;
    collector.turn_to_nodes()?;
    for_each_block(
        bytes,
        |number| with_nodes.binary_search(&number).is_ok(),
        |_, block, part| {
            progress(0.5 + part / 2.0);
            for group in block.groups() {
                group.nodes().try_for_each(|node| {
                    collector.add_node(node.id(), [node.lon(), node.lat()], node.tags())
                })?;
                group.dense_nodes().try_for_each(|node| {
                    collector.add_node(node.id(), [node.lon(), node.lat()], node.tags())
                })?;
            }
            Ok(())
        },
    )
}

/// A node or a way of the XML.
#[derive(Default)]
struct Element {
    id: i64,
    position: [f64; 2],
    nodes: Vec<i64>,
    tags: Vec<(String, String)>,
}

impl Element {
    fn tags(&self) -> impl Iterator<Item = (&str, &str)> {
        self.tags.iter().map(|(key, value)| (key.as_str(), value.as_str()))
    }
}

fn for_each_element(text: &str, kind: &str, mut visit: impl FnMut(&Element) -> Result<()>) -> Result<()> {
    let mut element = None;
    xml::walk(text, |name, tag, _| {
        let Tag::Open(tag) = tag else {
            let finished = if name == kind { element.take() } else { None };
            return finished.map_or(Ok(()), |element| visit(&element));
        };
        let attribute = |key: &str| xml::attribute(tag, key).unwrap_or_default();
        let id = |key: &str| {
            attribute(key).parse::<i64>().map_err(|_| damaged(format!("a <{name}> has no {key}")))
        };
        match (name, &mut element) {
            // An editor keeps what has been deleted in its file.
            _ if name == kind && attribute("action") != "delete" && attribute("visible") != "false" => {
                let position = ["lon", "lat"].map(|key| attribute(key).parse().unwrap_or(f64::NAN));
                element = Some(Element { id: id("id")?, position, ..Element::default() });
            }
            ("nd", Some(element)) => element.nodes.push(id("ref")?),
            ("tag", Some(element)) => element.tags.push((attribute("k"), attribute("v"))),
            _ => {}
        }
        Ok(())
    })
}

fn read_xml(bytes: &[u8], collector: &mut Collector, progress: &mut dyn FnMut(f64)) -> Result<()> {
    let text = str::from_utf8(bytes).map_err(damaged)?;
    for_each_element(text, "way", |way| {
        collector.add_way(Tags(&way.tags().collect::<Vec<_>>()), way.nodes.iter().copied())
    })?;
    progress(0.5);
    collector.turn_to_nodes()?;
    for_each_element(text, "node", |node| collector.add_node(node.id, node.position, node.tags()))
}
