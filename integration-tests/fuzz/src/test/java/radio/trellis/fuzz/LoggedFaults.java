package radio.trellis.fuzz;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.slf4j.ILoggerFactory;
import org.slf4j.IMarkerFactory;
import org.slf4j.Marker;
import org.slf4j.event.Level;
import org.slf4j.helpers.BasicMarkerFactory;
import org.slf4j.helpers.LegacyAbstractLogger;
import org.slf4j.helpers.NOPMDCAdapter;
import org.slf4j.spi.MDCAdapter;
import org.slf4j.spi.SLF4JServiceProvider;

/** Takes the place of the log. The node survives an unchecked exception by logging it, and here that is a finding. */
public final class LoggedFaults implements SLF4JServiceProvider {
    private static final AtomicReference<Throwable> FIRST = new AtomicReference<>();

    static Optional<Throwable> first() {
        return Optional.ofNullable(FIRST.get());
    }

    static void forget() {
        FIRST.set(null);
    }

    @Override
    public ILoggerFactory getLoggerFactory() {
        return name -> new Watcher();
    }

    @Override
    public IMarkerFactory getMarkerFactory() {
        return new BasicMarkerFactory();
    }

    @Override
    public MDCAdapter getMDCAdapter() {
        return new NOPMDCAdapter();
    }

    @Override
    public String getRequestedApiVersion() {
        return "2.0";
    }

    @Override
    public void initialize() {}

    private static final class Watcher extends LegacyAbstractLogger {
        private static final long serialVersionUID = 1L;

        @Override
        protected void handleNormalizedLoggingCall(
                Level level, Marker marker, String pattern, Object[] arguments, Throwable thrown) {
            if (thrown instanceof RuntimeException || thrown instanceof Error) {
                FIRST.compareAndSet(null, thrown);
            }
        }

        @Override
        protected String getFullyQualifiedCallerName() {
            return Watcher.class.getName();
        }

        @Override
        public boolean isTraceEnabled() {
            return false;
        }

        @Override
        public boolean isDebugEnabled() {
            return false;
        }

        @Override
        public boolean isInfoEnabled() {
            return true;
        }

        @Override
        public boolean isWarnEnabled() {
            return true;
        }

        @Override
        public boolean isErrorEnabled() {
            return true;
        }
    }
}
