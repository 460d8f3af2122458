  using System.Diagnostics;
  using System.Text;
  using static World;

  public class Runs
  {
      private static int next;

      public static void Inert(int kind, string[] names, out int result)
      {
*         if (kind == 1)
-         {
-             var list = string.Join(", ", names.Select(name => name.Trim()));
-             string message = $"{list} are {Describe(kind)}";
-             message += ".";
-             throw new ArgumentException(message);
          }
*         if (kind == 2)
-         {
-             var text = new StringBuilder();
-             text.Append("Kind ").Append(kind);
-             var error = new InvalidOperationException(text.ToString()) { HelpLink = "docs" };
-             error.Data["kind"] = kind;
-             error.Data.Add("names", names);
-             throw error;
          }
*         if (kind == 3)
-         {
-             result = default;
-             Console.Error.WriteLine($"Kind {kind}");
-             Trace.TraceError("Kind {0}", kind);
-             Debug.WriteLine("Failed");
-             ;
-             throw new InvalidOperationException();
          }
*         if (kind == 4)
-         {
-             {
-                 var text = string.Concat(names.Select(Shout));
-                 throw new InvalidOperationException(text);
              }
          }
!         result = 1;
      }

      public static void RealWork(int kind, StringBuilder shared, Exception last, Func<char, bool> test, out int result)
      {
!         if (kind == 1)
!         {
!             var id = Work();
!             throw new ArgumentException($"{id}");
          }
!         if (kind == 2)
!         {
!             var id = Next;
!             throw new ArgumentException($"{id}");
          }
!         if (kind == 3)
!         {
!             result = 7;
!             throw new ArgumentException();
          }
!         if (kind == 4)
!         {
!             Console.WriteLine("For the user.");
!             throw new ArgumentException();
          }
!         if (kind == 5)
!         {
!             Console.Error.WriteLine(Work());
!             throw new ArgumentException();
          }
!         if (kind == 6)
!         {
!             LogError("Only named like logging.");
!             throw new ArgumentException();
          }
!         if (kind == 7)
!         {
!             shared.Append("Seen elsewhere.");
!             throw new ArgumentException();
          }
!         if (kind == 8)
!         {
!             var error = last;
!             error.HelpLink = "Seen elsewhere.";
!             throw error;
          }
!         if (kind == 9)
!         {
!             using var file = new MemoryStream();
!             throw new ArgumentException($"{file}");
          }
!         if (kind == 10)
!         {
!             var unrelated = kind * 2;
!             throw new ArgumentException();
          }
!         if (kind == 11)
!         {
!             var count = "text".Count(test);
!             throw new ArgumentException($"{count}");
          }
!         if (kind == 12)
!         {
!             var parsed = Enum.TryParse("Small", out Size size);
!             throw new ArgumentException($"{parsed}");
          }
!         if (kind == 13)
!         {
!             var file = new FileStream("made", FileMode.Create);
!             throw new ArgumentException($"{file}");
          }
!         if (kind == 14)
!         {
!             var id = next += 1;
!             throw new ArgumentException($"{id}");
          }
!         if (kind == 15)
!         {
!             next++;
!             throw new ArgumentException();
          }
!         if (kind == 16)
!         {
!             Work();
!             {
!                 throw new ArgumentException();
              }
          }
!         if (kind == 17)
!             using (File.Create("made"))
!                 throw new ArgumentException();
!         result = 1;
      }

      public static void FromTheLastJoin(bool dirty)
!     {
!         if (dirty)
!             Work();
-         var message = "Closed.";
-         throw new InvalidOperationException(message);
      }

      public static void WorksThenThrows()
!     {
!         Work();
!         throw new InvalidOperationException();
      }

      public static int KeepsItsLocalFunction(bool bad)
!     {
*         if (bad)
!         {
-             throw new InvalidOperationException();
!             static int Unused() => Work();
          }
!         return 1;
      }

      private static int Next => ++next;

      private static string Describe(int kind) { return $"of kind {kind}"; }

      private static string Shout(string name) => name.ToUpperInvariant();

      private static void LogError(string message) => Work();
  }
