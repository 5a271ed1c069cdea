//! An order of a network's parts in which those that act together stand close, so that decision
//! diagrams stay small. It is made from the links alone, not from names or from the file's order.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::model::Network;

/// An action of more parts than this says little about who belongs with whom.
const WIDEST_LINK: usize = 12;

/// A part with this many times the usual number of neighbours is a hub, and goes on top.
const HUB_FACTOR: usize = 6;

const REFINEMENTS: usize = 40;

pub(super) fn order(network: &Network) -> Vec<usize> {
    let count = network.parts.len();
    let links = network
        .actions
        .iter()
        .map(|it| it.touches.iter().map(|touch| touch.part).collect());
    let mut links: Vec<Vec<usize>> = links
        .filter(|link: &Vec<usize>| link.len() <= WIDEST_LINK)
        .collect();
    let degrees: Vec<usize> = neighbours(&links, count).iter().map(Vec::len).collect();
    let mut sorted = degrees.clone();
    sorted.sort_unstable();
    let is_hub = |part: usize| degrees[part] > HUB_FACTOR * sorted[count / 2].max(1);
    links
        .iter_mut()
        .for_each(|link| link.retain(|&part| !is_hub(part)));
    links.retain(|link| link.len() > 1);
    links.sort_unstable();
    links.dedup();
    let neighbours = neighbours(&links, count);
    // The last part of one sweep lies at an end of the network, where the next sweep starts.
    let mut best = sweep(&neighbours, 0..count);
    best = sweep(&neighbours, best.into_iter().rev());
    let (mut current, mut least) = (best.clone(), span(&links, &best));
    for _ in 0..REFINEMENTS {
        current = pulled_together(&links, &current);
        if span(&links, &current) < least {
            (best, least) = (current.clone(), span(&links, &current));
        }
    }
    best.sort_by_key(|&part| !is_hub(part));
    best
}

fn neighbours(links: &[Vec<usize>], count: usize) -> Vec<Vec<usize>> {
    let mut neighbours = vec![Vec::new(); count];
    for link in links {
        link.iter()
            .for_each(|&part| neighbours[part].extend(link.iter().filter(|&&other| other != part)));
    }
    for others in &mut neighbours {
        others.sort_unstable();
        others.dedup();
    }
    neighbours
}

/// Always takes next the part that most of those already taken are waiting for.
fn sweep(neighbours: &[Vec<usize>], starts: impl Iterator<Item = usize>) -> Vec<usize> {
    let (mut order, mut is_taken) = (Vec::new(), vec![false; neighbours.len()]);
    let mut taken_neighbours = vec![0; neighbours.len()];
    for start in starts {
        let mut queue = BinaryHeap::from([(0, 0, Reverse(start))]);
        while let Some((_, _, Reverse(part))) = queue.pop() {
            if std::mem::replace(&mut is_taken[part], true) {
                continue;
            }
            order.push(part);
            for &other in &neighbours[part] {
                taken_neighbours[other] += 1;
                queue.push((
                    2 * taken_neighbours[other] - neighbours[other].len() as i64,
                    order.len(),
                    Reverse(other),
                ));
            }
        }
    }
    order
}

fn positions(order: &[usize]) -> Vec<usize> {
    let mut positions = vec![0; order.len()];
    order
        .iter()
        .enumerate()
        .for_each(|(at, &part)| positions[part] = at);
    positions
}

fn span(links: &[Vec<usize>], order: &[usize]) -> usize {
    let positions = positions(order);
    let span = |link: &Vec<usize>| {
        let places = link.iter().map(|&part| positions[part]);
        places.clone().max().unwrap_or(0) - places.min().unwrap_or(0)
    };
    links.iter().map(span).sum()
}

/// One step of FORCE (Aloul, Markov and Sakallah, 2003): each part goes to the mean centre of its links.
fn pulled_together(links: &[Vec<usize>], order: &[usize]) -> Vec<usize> {
    let positions = positions(order);
    let mut pulls: Vec<(f64, f64)> = positions
        .iter()
        .map(|&at| (at as f64 / 8.0, 1.0 / 8.0))
        .collect();
    for link in links {
        let centre =
            link.iter().map(|&part| positions[part] as f64).sum::<f64>() / link.len() as f64;
        link.iter()
            .for_each(|&part| pulls[part] = (pulls[part].0 + centre, pulls[part].1 + 1.0));
    }
    let mut order = order.to_vec();
    order.sort_by(|&a, &b| (pulls[a].0 / pulls[a].1).total_cmp(&(pulls[b].0 / pulls[b].1)));
    order
}
