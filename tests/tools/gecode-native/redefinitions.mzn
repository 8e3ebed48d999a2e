include "../gecode/redefinitions.mzn";
