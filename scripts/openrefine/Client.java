import com.google.refine.model.Recon;
import com.google.refine.model.recon.ReconciledDataExtensionJob;
import com.google.refine.model.recon.ReconciledDataExtensionJob.DataExtensionConfig;
import com.google.refine.model.recon.StandardReconConfig;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Set;

/** Takes a service, the properties to add, and names. Prints a line for each candidate. */
public class Client {
    public static void main(String[] args) throws Exception {
        var config = new StandardReconConfig(args[0], "", "", "name", "", true, 10, List.of());
        var job = new ReconciledDataExtensionJob(DataExtensionConfig.reconstruct(args[1]), args[0]);
        var names = Arrays.stream(args).skip(2).map(config::createSimpleJob).toList();
        for (Recon recon : config.batchRecon(names, 0)) {
            for (var each : recon.candidates) {
                var added = job.extend(Set.of(each.id), new HashMap<>()).get(each.id).data[0];
                var judgment = recon.judgment.name();
                System.out.println("> " + each.id + " " + judgment + " " + Arrays.toString(added));
            }
        }
    }
}
