import java.util.Arrays;

/** `Batch CLASS FLAGS FILE...` runs a solver's main on each file in one JVM, with a form feed after each output. */
public class Batch {
    public static void main(String[] words) throws ReflectiveOperationException {
        var solver = Class.forName(words[0]).getMethod("main", String[].class);
        for (String file : Arrays.copyOfRange(words, 2, words.length)) {
            try {
                solver.invoke(null, (Object) (words[1] + " " + file).trim().split(" "));
            } catch (ReflectiveOperationException refusal) {
                System.out.println("% " + refusal.getCause());
            }
            System.out.print('\f');
        }
        System.out.flush();
        Runtime.getRuntime().halt(0); // Choco leaves a shutdown hook for each model that it refused
    }
}
