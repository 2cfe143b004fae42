package radio.trellis.bbs.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.service.Home;
import radio.trellis.api.text.TextFiles;

/** What the BBS says about itself. */
final class Texts {
    static final String HELP = """
            L       list what is new     LM      list my mail      LN     my unread mail
            LL 10   the last ten         LB, LT  bulletins, NTS    L 5-9  by number
            L> TO   L< FROM   L@ BBS     LS TEXT search subjects
            R 12    read (V: with route) RM      read my new mail
            SP CALL @ BBS  send          SB TOPIC @ AREA  bulletin ST ZIP @ NTSxx  NTS
            SR 12   reply                K 12    kill              KM     kill my read mail
            W       list files           D NAME  show a text file  YZ NAME  delete my file
            YD NAME download by YAPP     YU      upload by YAPP    YA 12 1  an attachment
            I       about this BBS       %       who is here       B      bye
            """;

    private static final Logger LOG = LoggerFactory.getLogger(Texts.class);

    private Texts() {}

    /** A file of the sysop's in {@code text/}, read afresh so that an edit shows at once. */
    static Optional<String> read(Home home, String name) {
        Path file = home.text().resolve(name);
        try {
            return Files.exists(file) ? Optional.of(TextFiles.read(file)) : Optional.empty();
        } catch (IOException e) {
            LOG.warn("Cannot read {}: {}", file, e.getMessage());
            return Optional.empty();
        }
    }
}
