//! Runs the bindings of a program on a model, and says where their answers differ.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::process::ExitCode;
use std::sync::{Arc, Mutex};

use express_runtime::{Finding, FindingKind, ReadOptions, Schema, UntypedModel, ValidateOptions};

/// What takes more steps than this in plain code is not compared.
const PLAIN_STEPS: u64 = 5_000;
/// An index costs steps too, so optimised code may take more of them.
const OPTIMIZED_STEPS: u64 = 6 * PLAIN_STEPS;
/// So few steps that many rules come near the limit.
const SCARCE_STEPS: u64 = 150;

/// Two answers that should have been the same.
pub struct Difference {
    /// The position of the case at fault, unless it is the data model that is checked differently.
    pub case: Option<usize>,
    /// What differs, in one line.
    pub message: String,
}

/// What running a program on a model has shown.
#[derive(Default)]
pub struct Judgement {
    /// The program has passed if there are none.
    pub differences: Vec<Difference>,
    /// How many values and verdicts the plain bindings have reached.
    pub decided: usize,
    /// How many they have given up on.
    pub undecided: usize,
}

/// A case's attribute or rule, and the trial or clause that the answer is for.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Question {
    case: usize,
    is_twin: bool,
    about: String,
}

#[derive(Clone, Debug, PartialEq)]
enum Answer {
    /// A rule that is not FALSE leaves no finding.
    Holds,
    /// The rule is FALSE, and blames these instances.
    Broken(Vec<u64>),
    Value(String),
    Undecided,
}

/// All that one validation has given.
#[derive(Default)]
struct Answers {
    of_cases: BTreeMap<Question, Answer>,
    /// The findings on the model's own values.
    others: Vec<String>,
}

/// The bindings of one program.
#[derive(Clone, Copy)]
pub struct Bindings {
    /// They are generated without optimisations, and are the reference.
    pub plain: &'static Schema,
    /// They are generated as a user's are.
    pub optimized: &'static Schema,
    /// They are generated from the long form, if the program has several schemas.
    pub long: Option<&'static Schema>,
}

/// Compares plain bindings with the others, one thread with several, and each case with its twin.
/// `name` has the [name](crate::Model::name) of the model whose text is `model`.
pub fn judge(bindings: Bindings, name: &str, model: &str) -> Judgement {
    let Bindings { plain, optimized, long } = bindings;
    let reference = Arc::new(Answers::of(plain, model, 1, PLAIN_STEPS, &Arc::default()));
    let (mut judgement, is_damaged) = (Judgement::default(), name.contains("damaged"));
    judgement.undecided = reference.of_cases.values().filter(|&answer| *answer == Answer::Undecided).count();
    judgement.decided = reference.of_cases.len() - judgement.undecided;

    for threads in [1, 3] {
        let answers = Answers::of(optimized, model, threads, OPTIMIZED_STEPS, &reference);
        judgement.compare(&reference, &answers, ["plain", "optimised"], |question| reference.is_decided(question));
    }
    if let Some(long) = long {
        let answers = Answers::of(long, model, 1, OPTIMIZED_STEPS, &reference);
        judgement.compare(&reference, &answers, ["plain", "the long form"], |question| reference.is_decided(question));
    }
    let [one, several] = [1, 3].map(|threads| Answers::of(optimized, model, threads, SCARCE_STEPS, &reference));
    judgement.compare(&one, &several, ["one thread", "three threads"], |_| true);
    // A value of the wrong type may be converted by a twin's function, and not where the case uses it in place.
    if !is_damaged {
        judgement.compare_twins(&reference);
    }
    judgement
}

/// The program that `cargo xtask fuzz-rules` builds. It judges the models that its arguments name.
pub fn main(bindings: Bindings) -> ExitCode {
    let mut judgements = Vec::new();
    for path in std::env::args().skip(1) {
        let Ok(model) = std::fs::read_to_string(&path) else {
            eprintln!("cannot read {path}");
            return ExitCode::FAILURE;
        };
        judgements.push(judge(bindings, &path, &model));
    }
    print(&judgements);
    ExitCode::SUCCESS
}

/// Prints a line for each difference, with the position of its judgement and of its case, and then the counts.
pub fn print(judgements: &[Judgement]) {
    for (position, judgement) in judgements.iter().enumerate() {
        for Difference { case, message } in &judgement.differences {
            println!("difference\t{position}\t{}\t{message}", case.map_or(String::new(), |case| case.to_string()));
        }
    }
    let decided: usize = judgements.iter().map(|judgement| judgement.decided).sum();
    let undecided: usize = judgements.iter().map(|judgement| judgement.undecided).sum();
    println!("counts\t{decided}\t{undecided}");
}

impl Judgement {
    fn compare(&mut self, one: &Answers, other: &Answers, names: [&str; 2], is_due: impl Fn(&Question) -> bool) {
        let [first, second] = names;
        let questions: BTreeSet<_> = one.of_cases.keys().chain(other.of_cases.keys()).collect();
        for question in questions.into_iter().filter(|question| is_due(question)) {
            let (own, others) = (one.to(question), other.to(question));
            if own != others {
                let message = format!("{question}: {first} gives {own:?}, and {second} {others:?}");
                self.differences.push(Difference { case: Some(question.case), message });
            }
        }
        if one.others != other.others {
            let message = format!("{first} finds {:?}, and {second} {:?}", one.others, other.others);
            self.differences.push(Difference { case: None, message });
        }
    }

    fn compare_twins(&mut self, answers: &Answers) {
        let questions: BTreeSet<_> =
            answers.of_cases.keys().map(|it| Question { is_twin: false, ..it.clone() }).collect();
        for question in questions {
            let twin = Question { is_twin: true, ..question.clone() };
            let (own, twins) = (answers.to(&question), answers.to(&twin));
            // The form of a clause decides whether instances are blamed.
            let agree = own == twins || matches!((own, twins), (Answer::Broken(_), Answer::Broken(_)));
            if !agree && answers.is_decided(&question) && answers.is_decided(&twin) {
                let message = format!("{question}: the case gives {own:?}, and its twin {twins:?}");
                self.differences.push(Difference { case: Some(question.case), message });
            }
        }
    }
}

impl Answers {
    /// The values that `earlier` has given up on are not asked for, since they would take most of the time.
    fn of(schema: &'static Schema, text: &str, threads: usize, steps: u64, earlier: &Arc<Answers>) -> Answers {
        // A model keeps the derived values that it has given, so each run has its own.
        let model =
            UntypedModel::from_bytes(text.into(), &[schema], &ReadOptions::new()).expect("a generated model opens");
        let values = Arc::new(Mutex::new(BTreeMap::new()));
        let mut options = ValidateOptions::new();
        options.threads(threads).max_steps(steps);
        // Checks run on the validation's threads, with its limits and with all that it has remembered.
        for name in derived_attributes(schema) {
            let (values, earlier) = (Arc::clone(&values), Arc::clone(earlier));
            options.check_by_name("trial", "value", move |trial| {
                let question = Question::named(&name, &format!("#{}", trial.number()));
                if let Some(question) = question.filter(|question| earlier.is_decided(question)) {
                    let value = trial.attribute(&name).map(|value| Answer::Value(value.to_string()));
                    values.lock().unwrap().insert(question, value.unwrap_or(Answer::Undecided));
                }
                true
            });
        }
        let report = model.validate_with(&options);
        let mut answers = Answers { of_cases: std::mem::take(&mut values.lock().unwrap()), others: Vec::new() };
        for finding in report.findings() {
            answers.add(finding);
        }
        answers
    }

    fn add(&mut self, finding: &Finding) {
        let name = finding.name().unwrap_or_default().trim_start_matches("trial.");
        // The clauses of a global rule have no labels, and are told apart by the number in the message.
        let clause = finding.message().split(' ').find(|word| word.starts_with("WR"));
        let about = finding.instance().map_or(clause.unwrap_or_default().to_owned(), |number| format!("#{number}"));
        match Question::named(name, &about) {
            None => self.others.push(finding.to_string()),
            Some(question) if finding.kind() == FindingKind::Undecided => {
                _ = self.of_cases.insert(question, Answer::Undecided);
            }
            Some(question) => _ = self.of_cases.insert(question, Answer::Broken(finding.instances().to_vec())),
        }
    }

    fn to(&self, question: &Question) -> &Answer {
        self.of_cases.get(question).unwrap_or(&Answer::Holds)
    }

    /// A global rule that has an undecided clause counts as undecided in all, since they share its variables.
    fn is_decided(&self, question: &Question) -> bool {
        let whole_rule = Question { about: String::new(), ..question.clone() };
        *self.to(question) != Answer::Undecided && *self.to(&whole_rule) != Answer::Undecided
    }
}

fn derived_attributes(schema: &Schema) -> Vec<String> {
    let names = schema.rule_names().filter_map(|name| name.strip_prefix("trial.").map(str::to_owned));
    names.filter(|name| Question::named(name, "").is_some_and(|question| question.about.is_empty())).collect()
}

impl Question {
    /// `name` is `case_7` or `twin_7`, and for a WHERE rule goes on with `_holds` or `_fails`.
    fn named(name: &str, about: &str) -> Option<Question> {
        let mut words = name.split('_');
        let is_twin = words.next().filter(|word| ["case", "twin"].contains(word))? == "twin";
        let case = words.next()?.parse().ok()?;
        let about = words.chain([about]).collect::<Vec<_>>().join(" ");
        Some(Question { case, is_twin, about })
    }
}

impl fmt::Display for Question {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}_{} {}", if self.is_twin { "twin" } else { "case" }, self.case, self.about)
    }
}
