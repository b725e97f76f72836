;; Usage: clojure edn.clj FOLDER COUNT
;; Reads FOLDER/N.source and FOLDER/N.ours with clojure.edn, and prints a verdict on each pair.
(require '[clojure.edn :as edn] '[clojure.instant :as instant] '[clojure.walk :as walk])

(defn exact
  "Makes = tell 1 from 1N, 1.0M from 1.00M and a list from a vector, and makes NaN equal to itself."
  [value]
  (walk/postwalk #(cond (number? %) [(class %) (str %)]
                        (seq? %) [clojure.lang.ISeq (vec %)]
                        :else %)
                 value))

(defn read-all [file]
  (with-open [in (java.io.PushbackReader. (clojure.java.io/reader file :encoding "UTF-8"))]
    (let [end (Object.)
          options {:eof end
                   :readers {'inst instant/read-instant-timestamp}
                   :default (fn [tag value] [clojure.lang.TaggedLiteral tag value])}]
      (try (exact (vec (take-while #(not (identical? end %)) (repeatedly #(edn/read options in)))))
           (catch RuntimeException e
             (binding [*out* *err*] (println file (ex-message e))))))))

(let [[folder total] *command-line-args*]
  (dotimes [n (Long/parseLong total)]
    (let [source (read-all (str folder "/" n ".source"))
          ours (read-all (str folder "/" n ".ours"))]
      (println (cond (nil? ours) "ours refused"
                     (nil? source) "source refused"
                     (= source ours) "equal"
                     :else "different")))))
