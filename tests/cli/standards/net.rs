//! `Net`, beside `std::net`.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::sync::LazyLock;

use fastrand::Rng;
use soft::Program;

use super::{call, cases, compile, perhaps_damaged};

static PROGRAM: LazyLock<Program> = LazyLock::new(|| {
    compile(
        "
def shown text = Net.parse_address text |> Option.map (fun it -> map Net.show_address [it, Net.unmap it])
def contains (range, address) = Net.contains range address
def is_before (first, second) = Net.parse_address first < Net.parse_address second
",
    )
});

/// Many have runs of zeros, and some stand for addresses of IPv4.
fn generate(rng: &mut Rng) -> IpAddr {
    match rng.u32(..8) {
        0..3 => Ipv4Addr::from(rng.u32(..)).into(),
        3 => Ipv4Addr::from(rng.u32(..)).to_ipv6_mapped().into(),
        _ => Ipv6Addr::from([(); 8].map(|()| if rng.bool() { 0 } else { rng.u16(..) >> rng.u32(..16) })).into(),
    }
}

fn spelt(rng: &mut Rng, address: IpAddr) -> String {
    let IpAddr::V6(address) = address else { return address.to_string() };
    let groups = address.segments().map(|group| format!("{group:04X}"));
    match rng.u32(..4) {
        0 => groups.join(":"),
        1 => format!("{}:{}", groups[..6].join(":"), Ipv4Addr::from(address.to_bits() as u32)),
        2 => format!("{}::{}", groups[..rng.usize(..6)].join(":"), groups[rng.usize(3..=8)..].join(":")),
        _ => address.to_string(),
    }
}

/// The bits of an address, and how many there are.
fn bits(address: IpAddr) -> (u128, u32) {
    match address {
        IpAddr::V4(address) => (address.to_bits().into(), 32),
        IpAddr::V6(address) => (address.to_bits(), 128),
    }
}

#[test]
fn addresses_are_read_shown_and_ordered_alike() {
    let mut previous = String::new();
    for mut rng in (0..cases()).map(Rng::with_seed) {
        let address = generate(&mut rng);
        let text = spelt(&mut rng, address);
        let text = perhaps_damaged(&mut rng, &text, "0029afg::..%/ -+");
        let address = text.parse::<IpAddr>().ok();
        let expected = address.map(|address| [address, address.to_canonical()].map(|it| it.to_string()));
        assert_eq!(call::<Option<_>>(&PROGRAM, "shown", &text), expected, "{text}");
        assert_eq!(call::<bool>(&PROGRAM, "is_before", (&previous, &text)), previous.parse().ok() < address, "{text}");
        previous = text;
    }
}

#[test]
fn a_range_has_the_addresses_that_share_its_prefix() {
    for mut rng in (0..cases()).map(Rng::with_seed) {
        let first = generate(&mut rng);
        let (first_bits, width) = bits(first);
        let near = first_bits ^ 1 << rng.u32(..width);
        let address = match first {
            _ if rng.u32(..8) == 0 => generate(&mut rng),
            IpAddr::V4(_) => Ipv4Addr::from(near as u32).into(),
            IpAddr::V6(_) => Ipv6Addr::from(near).into(),
        };
        let (prefix, (address_bits, address_width)) = (rng.u32(..width + 3), bits(address));
        let shared = (first_bits ^ address_bits).leading_zeros();
        let expected = (prefix <= width).then_some(width == address_width && shared >= 128 - width + prefix);
        let arguments = (format!("{first}/{prefix}"), address.to_string());
        assert_eq!(call::<Option<bool>>(&PROGRAM, "contains", &arguments), expected, "{arguments:?}");
    }
}
