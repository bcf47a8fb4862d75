//! The communication statements, over the queues in memory and over a host's own.

use cobol_rt::communication::{
    Advancing, Cd, Delivery, End, Line, Message, Queues, Refusal, Unit, count, disable, enable, purge, receive, send,
    start,
};
use cobol_rt::file::Advance;
use cobol_rt::{FixedClock, Moment, Run};

fn run() -> Run {
    let clock = FixedClock(Moment::parse("1985/09/10 08:30:15.25").unwrap());
    Run::new().with_variables([("", ""); 0]).with_clock(clock)
}

fn input(levels: &[&str]) -> Vec<u8> {
    format!("{:87}", levels.iter().map(|name| format!("{name:12}")).collect::<String>()).into_bytes()
}

fn output(length: usize, destinations: &[&str]) -> Vec<u8> {
    let table: String = destinations.iter().map(|name| format!("?{name:12}")).collect();
    format!("{:04}{length:04}??{table}", destinations.len()).into_bytes()
}

fn text(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).unwrap()
}

/// The status of an output description, and then its error keys.
fn keys(cd: &[u8]) -> String {
    format!("{} {}", text(&cd[8..10]), cd[10..].iter().step_by(13).map(|&key| char::from(key)).collect::<String>())
}

fn put(run: &mut Run, destinations: &[&str], words: &str, end: End) -> String {
    let mut cd = output(words.len(), destinations);
    send(run, Cd::Output(&mut cd), words, end, None);
    keys(&cd)
}

/// The text, and then its end key.
fn get(run: &mut Run, queue: &str, unit: Unit, room: usize) -> Option<String> {
    let mut cd = input(&[queue]);
    let received = receive(run, Cd::Input(&mut cd), unit, room)?;
    Some(format!("{}/{}", text(&received), text(&cd[78..79])))
}

#[test]
fn receiving_fills_the_description() {
    let mut run = run();
    run.queues().send("ORDERS.NORTH", Message { source: "DESK-4".into(), ..Message::new("LAMP") }).unwrap();
    let mut cd = input(&["ORDERS"]);
    count(&mut run, Cd::Input(&mut cd));
    assert!(receive(&mut run, Cd::Input(&mut cd), Unit::Message, 80).unwrap() == "LAMP");
    assert_eq!(text(&cd), format!("ORDERS      {:36}85091008301525DESK-4      0004200000001", "NORTH"));
    let before = cd.clone();
    assert!(receive(&mut run, Cd::Input(&mut cd), Unit::Message, 80).is_none());
    assert_eq!(cd, before);
}

#[test]
fn a_message_arrives_when_it_ends_and_is_read_in_pieces() {
    let mut run = run();
    put(&mut run, &["A", "B"], "ONE", End::None);
    put(&mut run, &["A", "B"], "TWO", End::from_digit("1"));
    assert_eq!(get(&mut run, "A", Unit::Segment, 9), None);
    assert_eq!(put(&mut run, &["A", "B"], "SIX", End::Group), "00 00");
    let pieces: Vec<_> = std::iter::from_fn(|| get(&mut run, "A", Unit::Segment, 4)).collect();
    assert_eq!(pieces, ["ONET/0", "WO/1", "SIX/3"]);
    let pieces: Vec<_> = std::iter::from_fn(|| get(&mut run, "B", Unit::Message, 6)).collect();
    assert_eq!(pieces, ["ONETWO/0", "SIX/3"]);
}

#[test]
fn an_end_may_come_without_text() {
    let mut run = run();
    put(&mut run, &["A"], "ONE", End::Segment);
    send(&mut run, Cd::Output(&mut output(3, &["A"])), "", End::Message, None);
    assert_eq!(get(&mut run, "A", Unit::Segment, 9).unwrap(), "ONE/2");
}

#[test]
fn sub_queues_are_read_in_order_of_arrival() {
    let mut run = run();
    for queue in ["Q.Z", "QQ", "Q.A", "Q"] {
        run.queues().send(queue, Message::new(queue)).unwrap();
    }
    let mut cd = input(&["OLD", "NAME", "HERE"]);
    start(&mut run, Cd::Input(&mut cd));
    assert_eq!(cd, input(&["Q", "Z"]));
    let messages: Vec<_> = std::iter::from_fn(|| get(&mut run, "Q", Unit::Message, 9)).collect();
    assert_eq!(messages, ["Q.Z/2", "Q.A/2", "Q/2"]);
}

#[test]
fn the_host_sees_the_text_length_and_the_advancing() {
    let mut run = run();
    let advancing = Some(Advancing::After(Advance::Page));
    send(&mut run, Cd::Output(&mut output(4, &["PRINTER"])), "HEADING", End::Message, advancing);
    let (_, message) = run.queues().receive("PRINTER").unwrap().unwrap();
    assert_eq!((text(&message.text()), message.segments[0].advancing), ("HEAD", advancing));
}

#[test]
fn mistakes_have_their_statuses() {
    let mut run = run();
    assert_eq!(put(&mut run, &["A", ""], "X", End::Message), "20 01");
    assert_eq!(put(&mut run, &[], "X", End::Message), "30 ");
    assert_eq!(put(&mut run, &["A"], "", End::None), "60 ?");
    let mut cd = output(2, &["A"]);
    send(&mut run, Cd::Output(&mut cd), "X", End::Message, None);
    assert_eq!(keys(&cd), "50 ?");
    cd[3] = b'2';
    send(&mut run, Cd::Output(&mut cd), "XX", End::Message, None);
    assert_eq!(keys(&cd), "30 ?");
    let mut cd = input(&["A", "", "GAP"]);
    assert!(receive(&mut run, Cd::Input(&mut cd), Unit::Message, 9).is_none());
    assert_eq!(text(&cd[79..81]), "20");
    enable(&mut run, Cd::Input(&mut cd), true, None);
    assert_eq!(text(&cd[79..81]), "21");
    assert_eq!(run.queues().count("A"), Ok(1));
}

#[test]
fn a_disabled_line_holds_its_messages() {
    let mut run = run();
    let mut cd = output(0, &["A"]);
    disable(&mut run, Cd::Output(&mut cd), false, Some(b"KEY"));
    assert_eq!(keys(&cd), "00 0");
    disable(&mut run, Cd::Output(&mut cd), false, None);
    assert_eq!(keys(&cd), "15 5");
    assert_eq!(put(&mut run, &["A", "B"], "X", End::Message), "10 20");
    assert_eq!(put(&mut run, &["A", ""], "Y", End::Message), "80 21");
    disable(&mut run, Cd::Input(&mut input(&["A"])), false, None);
    enable(&mut run, Cd::Output(&mut cd), false, None);
    assert_eq!(get(&mut run, "A", Unit::Message, 9), None);
    enable(&mut run, Cd::Input(&mut input(&["A"])), false, None);
    assert_eq!(get(&mut run, "A", Unit::Message, 9).unwrap(), "X/2");
}

#[test]
fn purge_drops_only_what_has_not_ended() {
    let mut run = run();
    put(&mut run, &["A", "B"], "KEPT", End::Message);
    put(&mut run, &["A"], "LOST", End::Segment);
    let mut cd = output(0, &["A", "B"]);
    purge(&mut run, Cd::Output(&mut cd));
    assert_eq!(keys(&cd), "70 04");
    put(&mut run, &["A"], "NEW", End::Message);
    let messages: Vec<_> = std::iter::from_fn(|| get(&mut run, "A", Unit::Message, 9)).collect();
    assert_eq!(messages, ["KEPT/2", "NEW/2"]);
}

#[test]
fn an_input_output_description_names_a_terminal() {
    let mut run = run();
    let mut cd = format!("{:14}{:12}0002   ", "", "DESK").into_bytes();
    send(&mut run, Cd::InputOutput(&mut cd), "HI!", End::Message, None);
    assert!(receive(&mut run, Cd::InputOutput(&mut cd), Unit::Message, 9).unwrap() == "HI");
    assert_eq!(text(&cd), "85091008301525DESK        0002200");
}

#[test]
fn reset_forgets_every_message() {
    let mut run = run();
    put(&mut run, &["A", "B"], "WHOLE", End::Message);
    put(&mut run, &["A"], "PART", End::None);
    get(&mut run, "A", Unit::Message, 1);
    run.reset();
    put(&mut run, &["A"], "NEW", End::Message);
    assert_eq!(get(&mut run, "A", Unit::Message, 9).unwrap(), "NEW/2");
    assert_eq!(get(&mut run, "B", Unit::Message, 9), None);
}

#[test]
fn an_area_of_any_size_is_safe() {
    let mut run = run();
    for size in 0..90 {
        let area = &mut vec![b'1'; size];
        send(&mut run, Cd::InputOutput(area), &[b'x'; 1111], End::Message, None);
        send(&mut run, Cd::Output(area), "x", End::Message, None);
        start(&mut run, Cd::Input(area));
        count(&mut run, Cd::Input(area));
        receive(&mut run, Cd::Input(area), Unit::Message, usize::MAX);
        disable(&mut run, Cd::InputOutput(area), true, None);
    }
}

/// A system with no room, and a password.
struct Strict;

impl Queues for Strict {
    fn delivery(&self, _: &str) -> Result<Delivery, Refusal> {
        Ok(Delivery::Open)
    }

    fn send(&mut self, _: &str, _: Message) -> Result<Delivery, Refusal> {
        Err(Refusal::Full)
    }

    fn receive(&mut self, _: &str) -> Result<Option<(String, Message)>, Refusal> {
        Err(Refusal::Unknown)
    }

    fn count(&self, _: &str) -> Result<usize, Refusal> {
        Err(Refusal::Unknown)
    }

    fn switch(&mut self, _: Line, _: bool, key: Option<&[u8]>) -> Result<(), Refusal> {
        if key == Some(b"SESAME") { Ok(()) } else { Err(Refusal::Password) }
    }
}

#[test]
fn a_host_may_refuse() {
    let mut run = run().with_queues(Strict);
    assert_eq!(put(&mut run, &["A"], "X", End::Message), "65 6");
    let mut cd = output(0, &["A"]);
    enable(&mut run, Cd::Output(&mut cd), false, Some(b"GUESS"));
    assert_eq!(keys(&cd), "40 0");
    enable(&mut run, Cd::Output(&mut cd), false, Some(b"SESAME"));
    assert_eq!(keys(&cd), "00 0");
}
