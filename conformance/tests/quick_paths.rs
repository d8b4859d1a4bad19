//! Each quick way of the runtime against the general way that it restates, on input from a fixed seed.

use conformance::{file, plain_values, values, workshop};
use express_runtime::{ReadOptions, UntypedModel};
use fastrand::Rng;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// Valid records, with `@` for the instance number.
const RECORDS: [&str; 7] = [
    "#@=PART('abc',1.5,COUNT(2));",
    "#@=PART('\\X2\\00E400F600FC\\X0\\',$,PAIR((1,2)));",
    "#@=SPECIAL(*,3,RATIO(0.5));",
    "#@=HOLDER((#1,#2),#3,(#2,#1),((1.,2.),$),(#1,COUNT(1),FLAG(.T.),SIDE(.T.)),(0,2),2);",
    "#@=HOLDER((#1,#2,#3,#8,#9,#10,#15,#16,#17),$,(#1,#2,#3,#8,#9,#10,#15,#16,#17),((0.),(1.)),(),(),0);",
    "#@=SINGLE(1.,'ab',(0,1),.LEFT.,.LEFT.,.F.,.U.,\"0F\",CODE('ab'));",
    "#@=SINGLE(-2.5,'\\X\\E4b',(2,70000000000000000),.T.,.DARK.,.T.,.T.,\"15\",#3);",
];

/// What takes the place of a token or of a list.
#[rustfmt::skip]
const STRAYS: &[&str] = &[
    "$", "*", "#1", "#2", "#3", "#4", "#999", "0", "2", "3", "-1", "90000000000000000", "1.", "2.5", "NaN", "''", "'a'",
    "'ab'", "'zz'", "'abcd'", "'\\X2\\00E4\\X0\\'", "'\\X2\\00E400E400E400E4\\X0\\'", "'\\X2\\0'", ".T.", ".F.", ".U.", ".LEFT.",
    ".DARK.", ".NONE.", "\"0F\"", "\"0FF\"", "()", "(1)", "(1,1)", "(2,1)", "(1.,2.,3.)", "(#1,#1)", "(#3)", "($)",
    "COUNT(-1)", "COUNT(1)", "COUNT(1.)", "SMALL_COUNT(7)", "RATIO(2.)", "RATIO(1)", "CODE('zz')", "CODE('z')",
    "FLAG(.U.)", "PAIR((2,1))", "TONE(.DARK.)", "SIDE(.DARK.)", "AMOUNT(COUNT(1))", "OTHER(1)", "#1,#2", "1,2",
];

/// The record with a stray in the place of one value, at any depth.
fn spoiled(record: &str, rng: &mut Rng) -> String {
    let starts: Vec<_> = record.match_indices(['(', ',']).map(|(at, _)| at + 1).collect();
    let start = starts[rng.usize(..starts.len())];
    let mut depth = 0;
    let length = record[start..].find(|character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth < 0 || (depth == 0 && character == ',')
    });
    [&record[..start], STRAYS[rng.usize(..STRAYS.len())], &record[start + length.unwrap()..]].concat()
}

#[test]
fn the_quick_check_of_values_gives_the_findings_of_the_full_one() {
    let (mut rng, mut findings) = (Rng::with_seed(24), 0);
    for _ in 0..400 {
        let mut records = String::new();
        for number in 1..=21 {
            let mut record = RECORDS[(number - 1) % RECORDS.len()].replace('@', &number.to_string());
            while rng.u8(..3) == 0 {
                record = spoiled(&record, &mut rng);
            }
            records.extend([&record, "\n"]);
        }
        let text = file("VALUES", &records);
        let quick = values::Model::from_bytes(text.clone()).unwrap().validate();
        assert_eq!(quick, plain_values::Model::from_bytes(text).unwrap().validate(), "{records}");
        findings += quick.findings().iter().filter(|it| it.kind() != express_runtime::FindingKind::Inverse).count();
    }
    assert!((2000..6000).contains(&findings), "{findings} findings are too few or too many to tell anything");
}

/// What a model holds, and what is said of it.
fn contents(model: &UntypedModel) -> (Vec<String>, Vec<String>) {
    let records = model.instances().map(|instance| format!("{:?} {instance}", instance.line()));
    (records.collect(), model.validate().findings().iter().map(ToString::to_string).collect())
}

/// The quick decoders want a delimiter after their token, so a comment there leaves it to the general ones.
fn assert_both_decoders_agree(token: &str) -> Result<(), TestCaseError> {
    let [quick, general] = ["", "/**/"].map(|comment| {
        let records = format!("#7=BOLT({token}{comment},({token}{comment}),MASS({token}{comment}));\n");
        let model = workshop::Model::from_bytes(file("WORKSHOP", &records)).unwrap();
        contents(&model)
    });
    prop_assert_eq!(quick, general);
    Ok(())
}

proptest! {
    #![proptest_config(Config { cases: 3000, rng_seed: RngSeed::Fixed(24), failure_persistence: None, ..Config::default() })]

    #[test]
    fn numbers_are_read_alike(token in "#0{0,3}[0-9]{1,21}|-?0{0,3}[0-9]{1,21}(\\.[0-9]{0,21}(E[+-]?[0-9]{0,3})?)?") {
        assert_both_decoders_agree(&token)?;
    }

    #[test]
    fn strings_are_read_alike(
        text in r"(C:)?([ -&*+\--.0-:<-~]{0,9}|''|\\|\\X2\\(00[0-9A-Fa-f]{2}|D83D|DE00|[0-9A-G]{3,4}){0,3}(\\X0\\){1,2}|\\X2\\00E4\\X0\\){0,4}",
    ) {
        assert_both_decoders_agree(&format!("'{text}'"))?;
    }
}

/// Text in which a reader that starts in the middle would take something else for the start of a record.
fn misleading_record(number: usize, rng: &mut Rng) -> String {
    let decoys = "\n#5=BOLT(1,$,3);\n".repeat(rng.usize(1..200));
    match rng.u8(..40) {
        0..=5 => format!("#{number}=BOLT('{decoys}',1.5,3);\n"),
        6..=11 => format!("/*{decoys}*/"),
        12 => format!("#{number}=BOLT('it's',$,3);\n"),
        13 => format!("#{number}=BOLT('cut',(1,\n"),
        14 => format!("#{}=BOLT('again',$,4);\n", rng.usize(1..=number)),
        15 => format!("#{number}=(BOLT(4)PART('{number}',$)STRANGER{}());\n", rng.u8(..9)),
        16 => "ENDSEC;\nDATA;\n".to_owned(),
        17 => format!("#{number}=UNKNOWN{}(OTHER('\\X2\\00E4\\X0\\'),#{});\n", rng.u8(..9), rng.usize(1..9000)),
        _ => format!("#{number}=BOLT('{number}',{}.25,{});\n", rng.u8(..), rng.u8(2..9)),
    }
}

#[test]
fn a_file_is_read_alike_on_any_number_of_threads() {
    for seed in 0..6 {
        let mut rng = Rng::with_seed(seed);
        let records: String = (1..2500).map(|number| misleading_record(number, &mut rng)).collect();
        assert!(records.len() > 1 << 20, "the file must be long enough to be shared out");
        let [one, several] = [1, 3].map(|threads| {
            let text = file("WORKSHOP", &records).into_bytes();
            let model = UntypedModel::from_bytes(text, &[&workshop::SCHEMA], ReadOptions::new().threads(threads));
            contents(&model.unwrap())
        });
        assert!(one == several && one.0.len() > 1400, "seed {seed}");
    }
}
