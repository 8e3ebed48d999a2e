//! `fzn-huub [-a] FILE`: Huub's crate has its FlatZinc front end but no program. This prints the scalar outputs.

use flatzinc_serde::{FlatZinc, NamedRef};
use huub::lower::LoweringError;
use huub::model::deserialize::flatzinc::{FlatZincError, FznIdent, HuubFlatZinc};
use huub::model::deserialize::Goal;
use huub::solver::{Solver, Status, Valuation};
use std::{env, fs::File, io::BufReader};

fn main() {
    let all = env::args().any(|word| word == "-a");
    let file = File::open(env::args().last().unwrap()).expect("cannot read the model");
    let model: FlatZinc<FznIdent> = FlatZinc::from_fzn(BufReader::new(file)).expect("not FlatZinc");
    let (mut solver, meta): (Solver, _) = match model.lower().to_solver() {
        Err(FlatZincError::ReformulationError(LoweringError::Simplification(_) | LoweringError::Lowering(_))) => {
            return println!("=====UNSATISFIABLE=====")
        }
        lowered => lowered.expect("refused"),
    };
    let outputs: Vec<_> = (model.output.iter())
        .filter_map(|output| match output {
            NamedRef::Variable(variable) => Some((&variable.name, meta.names[&variable.cloned_key()])),
            NamedRef::Array(_) => None,
        })
        .collect();
    let search = solver
        .solve()
        .maybe_all_solutions(all.then(|| outputs.iter().map(|(_, view)| *view)))
        .on_solution(|solution| {
            for (name, view) in &outputs {
                println!("{name} = {};", view.val(solution));
            }
            println!("----------");
        });
    let status = match meta.goal {
        Some(Goal::Minimize(objective)) => search.minimize(objective).0,
        Some(Goal::Maximize(objective)) => search.maximize(objective).0,
        _ => search.satisfy(),
    };
    match status {
        Status::Complete => println!("=========="),
        Status::Unsatisfiable => println!("=====UNSATISFIABLE====="),
        Status::Unknown => println!("=====UNKNOWN====="),
        Status::Satisfied => {}
    }
}
